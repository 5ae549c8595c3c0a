// Linked lists of DMA descriptors.
#include "rom.h"

enum { LARGEST_BUFFER = 4092 };

typedef struct Descriptor {
  uint32_t size : 12, length : 12, offset : 5, starts_subframe : 1, ends_frame : 1, owner : 1;
  uint8_t *buffer;
  struct Descriptor *next;
} Descriptor;

uint32_t multofup(uint32_t value, uint32_t unit) { return (value + unit - 1) / unit; }
uint32_t roundup2(uint32_t value, uint32_t unit) { return (value + unit - 1) & ~(unit - 1); }

// A descriptor for each whole block of the buffer, and at least one. All belong to the hardware.
void lldesc_build_chain(Descriptor *descriptors, uint32_t descriptors_size, uint8_t *buffer, uint32_t buffer_size,
                        uint32_t block_size, uint8_t is_filled, Descriptor **head, Descriptor **tail) {
  uint32_t count = min(buffer_size / block_size, descriptors_size / sizeof(Descriptor)) ?: 1;
  for (uint32_t index = 0; index < count; index++) {
    descriptors[index] = (Descriptor){.size = block_size,
                                      .length = is_filled ? block_size : 0,
                                      .owner = 1,
                                      .buffer = buffer + index * block_size,
                                      .next = index + 1 < count ? &descriptors[index + 1] : NULL};
  }
  if (head) *head = descriptors;
  if (tail) *tail = &descriptors[count - 1];
}

// Counts from 1.
Descriptor *lldesc_num2link(Descriptor *descriptor, uint16_t number) {
  while (descriptor && --number) descriptor = descriptor->next;
  return descriptor;
}

// Returns the last one that it changed.
Descriptor *lldesc_set_owner(Descriptor *descriptor, uint16_t count, uint8_t owner) {
  for (; descriptor; descriptor = descriptor->next) {
    descriptor->owner = owner;
    if (!--count) break;
  }
  return descriptor;
}

void lldesc_setup(Descriptor *descriptor, uint32_t size, uint8_t *buffer, bool is_for_receiving) {
  for (; size > 0; descriptor++) {
    uint32_t part = min(size, LARGEST_BUFFER), length = is_for_receiving ? roundup2(part, 4) : part;
    size -= part;
    *descriptor = (Descriptor){.size = length,
                               .length = length,
                               .ends_frame = size == 0,
                               .owner = 1,
                               .buffer = buffer,
                               .next = size ? descriptor + 1 : NULL};
    buffer += part;
  }
}
