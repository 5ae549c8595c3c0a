#include "crypto.h"

void write_words(volatile unsigned *registers, const void *from, uint32_t count) {
  for (uint32_t index = 0; index < count; index++) registers[index] = ((const uint32_t *)from)[index];
}

void read_words(void *to, volatile unsigned *registers, uint32_t count) {
  for (uint32_t index = 0; index < count; index++) ((uint32_t *)to)[index] = registers[index];
}
