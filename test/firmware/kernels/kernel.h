#include <stdint.h>

#define NOINLINE __attribute__((noinline))

// Does work in proportion to `rounds`, and returns a checksum of it.
uint32_t kernel(uint32_t rounds);

static inline uint32_t xorshift(uint32_t x) {
  x ^= x << 13;
  x ^= x >> 17;
  return x ^ x << 5;
}
