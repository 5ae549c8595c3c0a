// The DEFLATE format of RFC 1951, and the zlib wrapping of RFC 1950.
#pragma once
#include "checksums.h"

enum { STORED_BLOCK, FIXED_BLOCK, DYNAMIC_BLOCK };
enum { END_OF_BLOCK = 256, FIRST_LENGTH_SYMBOL, LAST_LENGTH_SYMBOL = 285, LAST_DISTANCE_SYMBOL = 29 };
enum { LITERAL_SYMBOLS = 288, DISTANCE_SYMBOLS = 32, LONGEST_CODE = 15 };
enum { SHORTEST_MATCH = 3, LONGEST_MATCH = 258, WINDOW_SIZE = 32768 };

// A dynamic block's header gives the lengths of its codes, in a code of their own.
enum { REPEAT_PREVIOUS = 16, FEW_ZEROS, MANY_ZEROS, HEADER_SYMBOLS };
extern const uint8_t HEADER_SYMBOL_ORDER[HEADER_SYMBOLS];

static inline uint32_t repeat_bits(uint32_t symbol) { return symbol == MANY_ZEROS ? 7 : symbol - 14; }
static inline uint32_t fewest_repeats(uint32_t symbol) { return symbol == MANY_ZEROS ? 11 : 3; }

// Lengths and distances are coded like floating point: a symbol has the exponent and this many bits below the leading
// one, and the rest follow as they are. Symbols and values count from zero here.
enum { LENGTH_PRECISION = 2, DISTANCE_PRECISION = 1 };

static inline uint32_t extra_bits(uint32_t symbol, int precision) {
  return symbol >> precision ? (symbol >> precision) - 1 : 0;
}

static inline uint32_t least_value(uint32_t symbol, int precision) {
  uint32_t extra = extra_bits(symbol, precision);
  return (symbol - (extra << precision)) << extra;
}

static inline uint32_t length_bits(uint32_t symbol) {
  return symbol == LAST_LENGTH_SYMBOL ? 0 : extra_bits(symbol - FIRST_LENGTH_SYMBOL, LENGTH_PRECISION);
}

// Those of the literals and lengths, followed by those of the distances.
void fixed_code_lengths(uint8_t lengths[LITERAL_SYMBOLS + DISTANCE_SYMBOLS]);

// Gives each symbol its code, with the first bit lowest, and counts the codes of each length.
void assign_codes(const uint8_t *lengths, size_t symbols, uint16_t *codes, uint16_t counts[LONGEST_CODE + 1]);
