// The rest of the integer routines that GCC calls.
#include "rom.h"

int __clzdi2(uint64_t value);

int __clrsbdi2(int64_t value) { return __clzdi2(value ^ (value >> 63)) - 1; }

static inline uint32_t count_ones(uint32_t value) {
  value -= (value >> 1) & 0x55555555;
  value = (value & 0x33333333) + ((value >> 2) & 0x33333333);
  return ((value + (value >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24;
}

int __popcountsi2(uint32_t value) { return count_ones(value); }
int __popcountdi2(uint64_t value) { return count_ones(value) + count_ones(value >> 32); }
int __paritysi2(uint32_t value) { return count_ones(value) & 1; }

uint32_t __bswapsi2(uint32_t value) { return __builtin_bswap32(value); }
uint64_t __bswapdi2(uint64_t value) { return __builtin_bswap64(value); }

int __cmpdi2(int64_t a, int64_t b) { return a == b ? 1 : a < b ? 0 : 2; }
int __ucmpdi2(uint64_t a, uint64_t b) { return a == b ? 1 : a < b ? 0 : 2; }

uint64_t __udivmoddi4(uint64_t dividend, uint64_t divisor, uint64_t *remainder) {
  uint64_t quotient = dividend / divisor;
  if (remainder) *remainder = dividend - quotient * divisor;
  return quotient;
}

int __gcc_bcmp(const void *a, const void *b, size_t size) { return memcmp(a, b, size); }

// Only CPUs with no unsigned division have a use for it. Espressif's returns zero too.
uint32_t __udiv_w_sdiv(void) { return 0; }

// Internal memory has no cache to clear.
void __clear_cache(void *, void *) {}
