// Compression, to the contract of tdefl_compress in miniz.h. The streams are valid, but not those of Espressif's ROM.
#pragma once
#include "deflate-format.h"

enum {
  PROBES = 0xfff,
  WRITE_ZLIB_HEADER = 0x1000,
  COMPUTE_ADLER32 = 0x2000,
  GREEDY = 0x4000,
  ONLY_RUNS = 0x10000,
  NO_SHORT_MATCHES = 0x20000,
  ONLY_FIXED_BLOCKS = 0x40000,
  ONLY_STORED_BLOCKS = 0x80000,
};

typedef enum { BAD_PARAMETER = -2, PUT_FAILED, OKAY, DONE } Status;
typedef enum { NO_FLUSH = 0, SYNC_FLUSH = 2, FULL_FLUSH, FINISH } Flush;

enum { MOST_AHEAD = 1024, MOST_TOKENS = 12288, HASH_BITS = 12, BLOCK_SYMBOLS = LITERAL_SYMBOLS + DISTANCE_SYMBOLS };

typedef struct {
  uint32_t length, distance;
} Match;

// It lives in the caller's tdefl_compressor.
typedef struct {
  int (*put)(const void *data, int size, void *user);
  void *user;
  uint32_t flags, adler;
  Status status;
  // The strongest flush since the last input, and whether the caller has asked to finish.
  Flush flushed;
  bool is_finishing;

  // Bytes encoded, bytes entered in the hash chains, bytes waiting, and encoded bytes that a match may reach.
  uint32_t position, hashed, ahead, behind;
  // What looking one byte ahead found, where that was better.
  Match next_match;
  uint32_t token_count, block_size;
  uint32_t bits, bit_count, output_size, output_sent;

  // Of literals and lengths, then of distances.
  uint16_t counts[BLOCK_SYMBOLS], codes[BLOCK_SYMBOLS];
  uint8_t lengths[BLOCK_SYMBOLS];
  // A block header's symbols, each with its extra bits in the upper byte, and their code.
  uint16_t header[BLOCK_SYMBOLS], header_counts[HEADER_SYMBOLS], header_codes[HEADER_SYMBOLS];
  uint8_t header_lengths[HEADER_SYMBOLS];
  // For building a Huffman tree: leaves by weight, then the nodes in the order they are made.
  uint32_t leaves[LITERAL_SYMBOLS];
  uint16_t weights[2 * LITERAL_SYMBOLS], parents[2 * LITERAL_SYMBOLS];

  // A literal, or 256 plus a length from zero and then a distance from zero.
  uint16_t tokens[MOST_TOKENS];
  // The low 16 bits of the latest position with each hash, and of the one before each position.
  uint16_t latest[1 << HASH_BITS], earlier[WINDOW_SIZE];
  // A ring, whose start is repeated at the end so that a match can be read in one piece.
  uint8_t window[WINDOW_SIZE + LONGEST_MATCH];
  // A block is never longer than with the fixed codes, which take under two bytes a token.
  uint8_t output[2 * MOST_TOKENS + 32];
} Deflater;
static_assert(sizeof(Deflater) <= 167744);

static inline uint32_t highest_bit(uint32_t value) {
  uint32_t zeros;
  __asm__("nsau %0, %1" : "=r"(zeros) : "r"(value));
  return 31 - zeros;
}

static inline uint32_t symbol_of(uint32_t value, int precision) {
  uint32_t extra = highest_bit(value | 1 << precision) - precision;
  return (extra << precision) + (value >> extra);
}

// For a length from zero. The longest has a symbol of its own.
static inline uint32_t length_symbol(uint32_t length) {
  if (length == LONGEST_MATCH - SHORTEST_MATCH) return LAST_LENGTH_SYMBOL;
  return FIRST_LENGTH_SYMBOL + symbol_of(length, LENGTH_PRECISION);
}

// Each of these adds to `output`.
void write_bits(Deflater *, uint32_t value, uint32_t count);
void write_block(Deflater *, bool is_last);
void write_stored_block(Deflater *, bool is_last);
