// Each variable here takes one value only, so any other that a debugger shows is stale.
#include <stdint.h>

#define APART __attribute__((noinline))

struct pair { int low, high; };

volatile int seed = 11, sink;
volatile int64_t wide_seed = 0x500000006;

APART void use(int value) { sink = value; } // in use

static inline __attribute__((always_inline)) int twice(int half) {
  int whole = half + half;
  use(whole); // in twice
  return whole;
}

APART int leaf(int first, int second) {
  use(first + second);
  use(0); // arguments are dead
  return sink;
}

APART int deep(int depth) {
  if (depth == 0) return sink; // at the bottom
  int below = deep(depth - 1);
  use(below);
  return depth;
}

APART int middle(int given, int64_t wide) {
  static int calls = 8;
  const int fixed = 99;
  struct pair pair = {given + 1, given + 2};
  int doubled = twice(given);
  leaf(21, 34);
  use(pair.low + doubled + fixed);
  use(pair.high + (int)(wide >> 32) + (int)wide);
  sink = calls;
  return given;
}

APART void blocks(int length) {
  volatile int shadow = 1;
  {
    volatile int shadow = 2;
    volatile short stretchy[length];
    for (int index = 0; index < length; index++) stretchy[index] = index + shadow;
    use(stretchy[0]); // in the block
  }
  use(shadow); // after the block
}

int main(void) {
  middle(seed, wide_seed);
  sink = deep(seed + 9); // after middle
  blocks(seed - 8);
  for (;;) sink = 0; // at the end
}
