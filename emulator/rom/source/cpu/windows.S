// Window overflow and underflow, with the stack layout that the windowed ABI prescribes: a frame's a0-a3 go below its
// callee's stack pointer, and its further registers below the same area of its own caller.
#include "assembly.h"

// Moves registers to or from consecutive words.
.macro transfer instruction, base, offset, first, rest:vararg
  \instruction \first, \base, \offset
  .ifnb \rest
    transfer \instruction, \base, (\offset + 4), \rest
  .endif
.endm

routine _WindowOverflow4
  transfer s32e, a5, -16, a0, a1, a2, a3
  rfwo
end _WindowOverflow4

routine _WindowUnderflow4
  transfer l32e, a5, -16, a0, a1, a2, a3
  rfwu
end _WindowUnderflow4

routine _WindowOverflow8
  transfer s32e, a9, -16, a0, a1, a2, a3
  l32e a0, a1, -12
  transfer s32e, a0, -32, a4, a5, a6, a7
  rfwo
end _WindowOverflow8

routine _WindowUnderflow8
  transfer l32e, a9, -16, a0, a1, a2, a3
  l32e a7, a1, -12
  transfer l32e, a7, -32, a4, a5, a6, a7
  rfwu
end _WindowUnderflow8

routine _WindowOverflow12
  transfer s32e, a13, -16, a0, a1, a2, a3
  l32e a0, a1, -12
  transfer s32e, a0, -48, a4, a5, a6, a7, a8, a9, a10, a11
  rfwo
end _WindowOverflow12

routine _WindowUnderflow12
  transfer l32e, a13, -16, a0, a1, a2, a3
  l32e a11, a1, -12
  transfer l32e, a11, -48, a4, a5, a6, a7, a8, a9, a10, a11
  rfwu
end _WindowUnderflow12
