// Absolute values, quotients and pseudo-random numbers. Firmware may rely on the sequences, so they are Espressif's.
#include "libc.h"

int abs(int value) { return value < 0 ? -value : value; }
long labs(long value) { return abs(value); }

// A div_t comes back in two registers, as a 64-bit number does.
uint64_t div(int dividend, int divisor) {
  return (uint64_t)(dividend % divisor) << 32 | (uint32_t)(dividend / divisor);
}

uint64_t ldiv(long dividend, long divisor) { return div(dividend, divisor); }

// The firmware's drand48 shares this state, and expects the start that POSIX gives it.
static NOINLINE Random *random_state(void) {
  Reent *reent = __getreent();
  if (reent->random) return reent->random;
  static const uint16_t start[] = {0x330e, 0xabcd, 0x1234, 0xe66d, 0xdeec, 0x0005, 0x000b};
  reent->random = memcpy(_malloc_r(reent, sizeof(Random)), start, sizeof start);
  reent->random->state = 1;
  return reent->random;
}

void srand(unsigned seed) { random_state()->state = seed; }

// A linear congruential generator with the multiplier from Knuth's volume 2.
int rand(void) {
  Random *random = random_state();
  random->state = random->state * 6364136223846793005u + 1;
  return random->state >> 32 & INT32_MAX;
}

// Park and Miller's minimal standard generator, by Schrage's method.
int rand_r(int *seed) {
  enum { MULTIPLIER = 16807, QUOTIENT = INT32_MAX / MULTIPLIER, REMAINDER = INT32_MAX % MULTIPLIER };
  int state = *seed ?: 0x12345987;
  state = MULTIPLIER * (state % QUOTIENT) - REMAINDER * (state / QUOTIENT);
  *seed = state < 0 ? state + INT32_MAX : state;
  return *seed & INT32_MAX;
}
