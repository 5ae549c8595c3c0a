#include "system.h"

uint32_t xthal_get_ccount(void) { return READ_SPECIAL(ccount); }
uint32_t xthal_get_interrupt(void) { return READ_SPECIAL(interrupt); }
void xthal_set_intclear(uint32_t mask) { WRITE_SPECIAL(intclear, mask); }

void xthal_set_ccompare(int timer, uint32_t count) {
  if (timer == 0) WRITE_SPECIAL(ccompare0, count);
  if (timer == 1) WRITE_SPECIAL(ccompare1, count);
  if (timer == 2) WRITE_SPECIAL(ccompare2, count);
}

uint32_t xthal_get_ccompare(int timer) {
  if (timer == 0) return READ_SPECIAL(ccompare0);
  if (timer == 1) return READ_SPECIAL(ccompare1);
  return timer == 2 ? READ_SPECIAL(ccompare2) : 0;
}

// Copies with aligned words only, which is all that instruction memory takes.
void *xthal_memcpy(void *to, const void *from, size_t size) {
  uintptr_t target = (uintptr_t)to, source = (uintptr_t)from;
  while (size > 0) {
    volatile uint32_t *word = (uint32_t *)(target & ~3);
    uint32_t value = *(volatile uint32_t *)(source & ~3), step = 4;
    if ((target | source) & 3 || size < 4) {
      uint32_t byte = (value >> source % 4 * 8) & 0xff, shift = target % 4 * 8;
      value = (*word & ~(0xffu << shift)) | byte << shift;
      step = 1;
    }
    *word = value;
    target += step, source += step, size -= step;
  }
  return to;
}

void *xthal_copy123(void *to, const void *from, size_t size) { return xthal_memcpy(to, from, size); }
void *xthal_bcopy(const void *from, void *to, size_t size) { return xthal_memcpy(to, from, size); }
