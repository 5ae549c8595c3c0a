// Pointer chasing round a shuffled ring.
#include "kernel.h"

#define NODES 8000
static struct node {
  struct node *next;
  uint32_t value;
} ring[NODES];

uint32_t kernel(uint32_t rounds) {
  uint32_t seed = 3, sum = 0;
  for (int i = 0; i < NODES; i++) ring[i] = (struct node){&ring[i], seed = xorshift(seed)};
  // Sattolo's shuffle leaves a single cycle.
  for (int i = NODES - 1; i > 0; i--) {
    struct node *other = &ring[(seed = xorshift(seed)) % i], *next = other->next;
    other->next = ring[i].next;
    ring[i].next = next;
  }
  struct node *node = ring;
  for (uint32_t step = 0; step < rounds * 10000; step++, node = node->next) sum = sum * 3 + node->value;
  return sum;
}
