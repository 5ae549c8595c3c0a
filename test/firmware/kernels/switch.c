// A bytecode interpreter built on a switch, which compiles to an indirect jump. Its program counts Collatz steps.
#include "kernel.h"

enum { PUSH, LOAD, STORE, ADD, MUL, AND, SHR, LESS, JUMP, JUMP_IF_ZERO, HALT, SUB, OR };
enum { VALUE, STEPS };

static volatile const uint8_t program[] = {
    /*  0 */ PUSH, 1, LOAD, VALUE, LESS, JUMP_IF_ZERO, 42,
    /*  7 */ LOAD, STEPS, PUSH, 1, ADD, STORE, STEPS,
    /* 14 */ LOAD, VALUE, PUSH, 1, AND, JUMP_IF_ZERO, 33,
    /* 21 */ LOAD, VALUE, PUSH, 3, MUL, PUSH, 1, ADD, STORE, VALUE, JUMP, 0,
    /* 33 */ LOAD, VALUE, PUSH, 1, SHR, STORE, VALUE, JUMP, 0,
    /* 42 */ HALT,
};

NOINLINE static void interpret(uint32_t *variables) {
  uint32_t stack[8], *top = stack;
  for (uint32_t pc = 0;;) {
    switch (program[pc++]) {
      case PUSH: *++top = program[pc++]; break;
      case LOAD: *++top = variables[program[pc++]]; break;
      case STORE: variables[program[pc++]] = *top--; break;
      case ADD: top--, top[0] += top[1]; break;
      case MUL: top--, top[0] *= top[1]; break;
      case AND: top--, top[0] &= top[1]; break;
      case SHR: top--, top[0] >>= top[1]; break;
      case LESS: top--, top[0] = top[0] < top[1]; break;
      case JUMP: pc = program[pc]; break;
      case JUMP_IF_ZERO: pc = *top-- ? pc + 1 : program[pc]; break;
      case SUB: top--, top[0] -= top[1]; break; // unused
      case OR: top--, top[0] |= top[1]; break; // unused
      default: return;
    }
  }
}

uint32_t kernel(uint32_t rounds) {
  uint32_t variables[2] = {0, 0};
  for (uint32_t start = 0; start < rounds * 10; start++) {
    variables[VALUE] = start % 9973 + 1;
    interpret(variables);
  }
  return variables[STEPS];
}
