// Decompression, to the contract of tinfl_decompress in miniz.h. It can stop and go on at any byte in or out.
#pragma once
#include "deflate-format.h"

enum { PARSE_ZLIB_HEADER = 1, HAS_MORE_INPUT = 2, NON_WRAPPING_OUTPUT = 4, COMPUTE_ADLER32 = 8 };

// GO_ON is ours, and never returned to firmware.
typedef enum { BAD_PARAMETER = -3, ADLER32_MISMATCH, FAILED, DONE, NEEDS_MORE_INPUT, HAS_MORE_OUTPUT, GO_ON } Status;

// What is to be read or written next.
typedef enum {
  START, ZLIB_HEADER, BLOCK_HEADER,
  STORED_SIZE, STORED_SIZE_CHECK, STORED_DATA,
  CODE_COUNTS, HEADER_CODE, CODE_LENGTH, CODE_REPEAT,
  SYMBOL, LITERAL, LENGTH_BITS, DISTANCE_SYMBOL, DISTANCE_BITS, MATCH,
  CHECKSUM, FINISHED, BROKEN,
} Stage;

enum { QUICK_BITS = 9, LENGTH_FIELD = 0xf, SYMBOL_SHIFT = 4 };

typedef struct {
  // A symbol and its length for each value of the next bits, or zero where the code is longer.
  uint16_t quick[1 << QUICK_BITS];
  uint16_t counts[LONGEST_CODE + 1];
  // In the order of their codes.
  uint16_t symbols[LITERAL_SYMBOLS];
} Code;

// It lives in the caller's tinfl_decompressor, whose macros clear `stage` and read `adler`.
typedef struct {
  Stage stage;
  uint32_t bits;
  int bit_count;
  // Of a stored block, a match, the code lengths or the checksum.
  uint32_t remaining;
  uint32_t symbol, distance, stated_adler, adler;
  uint32_t is_last_block, literal_count, distance_count, header_count;

  // These last for one call. Past the end of the last input, `in` goes on and reads zeros.
  const uint8_t *in, *in_end;
  uint8_t *out, *out_start, *out_end;
  uint32_t flags, window_mask;

  // While a header is read, `distances` has the header's own code.
  Code literals, distances;
  uint8_t lengths[LITERAL_SYMBOLS + DISTANCE_SYMBOLS];
  uint16_t codes[LITERAL_SYMBOLS];
} Inflater;
static_assert(offsetof(Inflater, adler) == 28 && sizeof(Inflater) <= 10992);

enum { SHORT_OF_INPUT = -1, NO_SUCH_CODE = -2 };

// Up to 16 bits, or SHORT_OF_INPUT.
int read_bits(Inflater *, int count);
// A symbol, SHORT_OF_INPUT or NO_SUCH_CODE.
int read_symbol(Inflater *, const Code *);
// As an entry of `quick`.
uint32_t find_long_code(const Code *, uint32_t bits);
bool build_code(Inflater *, Code *, const uint8_t *lengths, size_t symbols);
// Does one stage from BLOCK_HEADER to CODE_REPEAT.
Status read_block_start(Inflater *);

static inline Status status_of(int failure) { return failure == SHORT_OF_INPUT ? NEEDS_MORE_INPUT : FAILED; }

static inline Status go_to(Inflater *inflater, Stage stage) {
  inflater->stage = stage;
  return GO_ON;
}

static inline Status end_block(Inflater *inflater) {
  if (!inflater->is_last_block) return go_to(inflater, BLOCK_HEADER);
  read_bits(inflater, inflater->bit_count & 7);
  inflater->remaining = inflater->flags & PARSE_ZLIB_HEADER ? 4 : 0;
  return go_to(inflater, CHECKSUM);
}
