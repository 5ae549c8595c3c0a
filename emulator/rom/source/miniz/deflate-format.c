#include "deflate-format.h"

const uint8_t HEADER_SYMBOL_ORDER[] = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};

void fixed_code_lengths(uint8_t lengths[LITERAL_SYMBOLS + DISTANCE_SYMBOLS]) {
  memset(lengths, 8, LITERAL_SYMBOLS);
  memset(lengths + 144, 9, 256 - 144);
  memset(lengths + 256, 7, 280 - 256);
  memset(lengths + LITERAL_SYMBOLS, 5, DISTANCE_SYMBOLS);
}

static inline uint32_t reverse_16_bits(uint32_t bits) {
  bits = (bits & 0x5555) << 1 | (bits >> 1 & 0x5555);
  bits = (bits & 0x3333) << 2 | (bits >> 2 & 0x3333);
  bits = (bits & 0x0f0f) << 4 | (bits >> 4 & 0x0f0f);
  return (bits & 0xff) << 8 | bits >> 8;
}

void assign_codes(const uint8_t *lengths, size_t symbols, uint16_t *codes, uint16_t counts[LONGEST_CODE + 1]) {
  memset(counts, 0, (LONGEST_CODE + 1) * sizeof *counts);
  for (size_t symbol = 0; symbol < symbols; symbol++) counts[lengths[symbol]]++;
  counts[0] = 0;
  uint16_t next[LONGEST_CODE + 1];
  next[0] = 0;
  for (int length = 1; length <= LONGEST_CODE; length++) next[length] = (next[length - 1] + counts[length - 1]) << 1;
  for (size_t symbol = 0; symbol < symbols; symbol++) {
    int length = lengths[symbol];
    if (length) codes[symbol] = reverse_16_bits(next[length]++) >> (16 - length);
  }
}
