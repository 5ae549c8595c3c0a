// Nested loops over arrays: integer matrix products.
#include "kernel.h"

#define N 48
static uint32_t a[N][N], b[N][N], product[N][N];

uint32_t kernel(uint32_t rounds) {
  uint32_t seed = 2, sum = 0;
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) a[i][j] = seed = xorshift(seed), b[j][i] = seed >> 7;
  while (rounds--) {
    for (int i = 0; i < N; i++)
      for (int j = 0; j < N; j++) {
        uint32_t cell = 0;
        for (int k = 0; k < N; k++) cell += a[i][k] * b[k][j];
        product[i][j] = cell;
      }
    for (int i = 0; i < N; i++) sum += a[i][i] ^= product[i][N - 1 - i];
  }
  return sum;
}
