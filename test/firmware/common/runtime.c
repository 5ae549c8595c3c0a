// What the compiler calls for by itself. There is no windowed libgcc to link.
#include <stddef.h>
#include <stdint.h>

void *memset(void *to, int value, size_t length) {
  for (volatile uint8_t *byte = to; length > 0; length--) *byte++ = value;
  return to;
}

void *memcpy(void *to, const void *from, size_t length) {
  const uint8_t *source = from;
  for (volatile uint8_t *byte = to; length > 0; length--) *byte++ = *source++;
  return to;
}

uint64_t __muldi3(uint64_t a, uint64_t b) {
  uint32_t a0 = (uint16_t)a, a1 = (uint32_t)a >> 16, b0 = (uint16_t)b, b1 = (uint32_t)b >> 16;
  uint32_t inner = a1 * b0 + (a0 * b0 >> 16), outer = a0 * b1 + (uint16_t)inner;
  // Hides the pattern, which Clang would turn back into a call to this function.
  __asm__("" : "+r"(inner), "+r"(outer));
  uint32_t high = a1 * b1 + (inner >> 16) + (outer >> 16);
  high += (uint32_t)a * (uint32_t)(b >> 32) + (uint32_t)(a >> 32) * (uint32_t)b;
  return (uint64_t)high << 32 | (uint32_t)a * (uint32_t)b;
}
