// The window spill and fill handlers, laid out as the windowed ABI prescribes. They start at VECBASE.

  // Moves registers to or from consecutive words.
  .macro each op, base, offset, register, others:vararg
  \op \register, \base, \offset
  .ifnb \others
  each \op, \base, \offset+4, \others
  .endif
  .endm

  .org 0x000
  each s32e, a5, -16, a0, a1, a2, a3
  rfwo
  .org 0x040
  each l32e, a5, -16, a0, a1, a2, a3
  rfwu

  .org 0x080
  each s32e, a9, -16, a0, a1, a2, a3
  l32e a0, a1, -12
  each s32e, a0, -32, a4, a5, a6, a7
  rfwo
  .org 0x0c0
  each l32e, a9, -16, a0, a1, a2, a3
  l32e a7, a1, -12
  each l32e, a7, -32, a4, a5, a6, a7
  rfwu

  .org 0x100
  each s32e, a13, -16, a0, a1, a2, a3
  l32e a0, a1, -12
  each s32e, a0, -48, a4, a5, a6, a7, a8, a9, a10, a11
  rfwo
  .org 0x140
  each l32e, a13, -16, a0, a1, a2, a3
  l32e a11, a1, -12
  each l32e, a11, -48, a4, a5, a6, a7, a8, a9, a10, a11
  rfwu
