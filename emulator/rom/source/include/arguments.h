// Variable arguments, without va_arg: Clang's skips words from the second one on the stack. It also looks for a
// va_list parameter on the stack, where GCC passes it in three registers.
#pragma once
#include "rom.h"

typedef union {
  va_list list;
  struct {
    const char *stack, *registers;
    // Up to 24 it is among the registers, and from 32 on the stack.
    int offset;
  };
} Arguments;

// Clang points at the first unnamed argument, though the offset counts the named ones too.
#define START_ARGUMENTS(arguments) (va_start((arguments).list), (arguments).registers -= (arguments).offset)

static inline uint32_t next_word(Arguments *arguments) {
  int offset = arguments->offset == 24 ? 32 : arguments->offset;
  arguments->offset = offset + 4;
  return *(const uint32_t *)((offset < 24 ? arguments->registers : arguments->stack) + offset);
}
