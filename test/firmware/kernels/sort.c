// Unpredictable branches and indirect calls: a quicksort through a comparison function.
#include "kernel.h"

#define COUNT 2000
static uint32_t values[COUNT];

static int ascending(uint32_t a, uint32_t b) { return a < b; }
static int (*volatile comes_before)(uint32_t, uint32_t) = ascending;

NOINLINE static void sort(uint32_t *low, uint32_t *high) {
  while (low < high) {
    uint32_t pivot = low[(high - low) / 2], *left = low, *right = high;
    while (left <= right) {
      while (comes_before(*left, pivot)) left++;
      while (comes_before(pivot, *right)) right--;
      if (left > right) break;
      uint32_t swapped = *left;
      *left++ = *right;
      *right-- = swapped;
    }
    sort(low, right);
    low = left;
  }
}

uint32_t kernel(uint32_t rounds) {
  uint32_t seed = 6, sum = 0;
  while (rounds--) {
    for (int i = 0; i < COUNT; i++) values[i] = seed = xorshift(seed);
    sort(values, values + COUNT - 1);
    for (int i = 0; i < COUNT; i += 7) sum = sum * 33 + values[i];
  }
  return sum;
}
