// A tight loop with no memory access: a bitwise CRC-32 of a pseudo-random stream.
#include "kernel.h"

uint32_t kernel(uint32_t rounds) {
  uint32_t crc = ~0u, seed = 1;
  for (uint32_t word = 0; word < rounds * 1000; word++) {
    crc ^= seed = xorshift(seed);
#pragma clang loop unroll(disable)
    for (int bit = 0; bit < 32; bit++) crc = crc >> 1 ^ (0xedb88320 & -(crc & 1));
  }
  return ~crc;
}
