// Deep calls: tree recursion, and chains far deeper than the register file, which spill and fill windows.
#include "kernel.h"

NOINLINE static uint32_t fibonacci(uint32_t n) { return n < 2 ? n : (fibonacci(n - 1) ^ 1) + (fibonacci(n - 2) ^ 2); }

NOINLINE static uint32_t descend(uint32_t depth, uint32_t value) {
  return depth == 0 ? value : xorshift(descend(depth - 1, value + depth));
}

uint32_t kernel(uint32_t rounds) {
  uint32_t sum = 0;
  for (uint32_t round = 0; round < rounds; round++) {
    sum += fibonacci(17 + (sum & 1));
    for (int chain = 0; chain < 20; chain++) sum = descend(40, sum);
  }
  return sum;
}
