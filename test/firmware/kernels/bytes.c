// Byte copying: overlapping moves of many lengths, and a scan for a terminator.
#include "kernel.h"

#define SIZE 32768
static uint8_t text[SIZE + 1];

NOINLINE static void copy(uint8_t *to, const uint8_t *from, uint32_t length) {
  while (length--) *to++ = *from++;
}

NOINLINE static uint32_t measure(const uint8_t *string) {
  const uint8_t *end = string;
  while (*end) end++;
  return end - string;
}

uint32_t kernel(uint32_t rounds) {
  uint32_t seed = 5, sum = 0;
  for (uint32_t move = 0; move < rounds * 20; move++) {
    if (move % 512 == 0)
      for (int i = 0; i < SIZE; i++) text[i] = (seed = xorshift(seed)) >> 9;
    seed = xorshift(seed);
    copy(text + seed % (SIZE / 2), text + (seed >> 16) % (SIZE / 2), seed >> 21);
    sum = sum * 31 + measure(text + seed % (SIZE / 2));
  }
  return sum;
}
