// 64-bit arithmetic on a 32-bit core: SplitMix64, and a division by shifting and subtracting.
#include "kernel.h"

NOINLINE static uint64_t divide(uint64_t dividend, uint64_t divisor) {
  uint64_t remainder = 0;
  for (int bit = 0; bit < 64; bit++) {
    remainder = remainder << 1 | dividend >> 63;
    dividend <<= 1;
    if (remainder >= divisor) remainder -= divisor, dividend |= 1;
  }
  return dividend + remainder;
}

uint32_t kernel(uint32_t rounds) {
  uint64_t state = 4, sum = 0;
  for (uint32_t step = 0; step < rounds * 1000; step++) {
    uint64_t z = state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    sum += step % 8 == 0 ? divide(z, sum >> 24 | 1) : z ^ z >> 31;
  }
  return sum ^ sum >> 32;
}
