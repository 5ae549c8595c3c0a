// A jmp_buf holds what a window underflow needs to return to setjmp's caller. SDKs may replace longjmp but not setjmp,
// so the layout is fixed.
#include "assembly.h"

// The caller's a0 to a3, its a4 to a7 or a11, the save area below its stack pointer, and setjmp's return address.
#define BASE 0
#define EXTRA 16
#define OUTER 48
#define RETURN 64

// Copies four words.
.macro copy_words to, to_offset, from, from_offset
  .irp word, 0, 4, 8, 12
    l32i a8, \from, \from_offset + \word
    s32i a8, \to, \to_offset + \word
  .endr
.endm

// Puts the start of the caller's extra save area in a6, and its size in groups of four words in a7.
.macro find_extra_area
  extui a7, a0, 30, 2
  l32i a6, a2, OUTER + 4
  slli a8, a7, 4
  sub a6, a6, a8
  addi a7, a7, -1
.endm

routine setjmp
  entry a1, 16
  // Touching every other window makes each live one spill.
  rsil a3, 15
  .irp step, 3, 3, 3, 3, 4
    mov a12, a12
    rotw \step
  .endr
  wsr a3, ps
  rsync
  s32i a0, a2, RETURN
  addi a4, a1, -16
  copy_words a2, BASE, a4, 0
  l32i a4, a2, BASE + 4
  addi a4, a4, -16
  copy_words a2, OUTER, a4, 0
  find_extra_area
  beqz a7, 2f
1:
  copy_words a2, EXTRA, a6, 0
  addi a2, a2, 16
  addi a6, a6, 16
  addi a7, a7, -1
  bnez a7, 1b
2:
  movi a2, 0
  retw
end setjmp

routine longjmp
  entry a1, 16
  // Every other frame is dropped. A task switch in between would move the windows.
  rsil a4, 15
  rsr a5, windowbase
  ssl a5
  movi a5, 1
  sll a5, a5
  wsr a5, windowstart
  wsr a4, ps
  rsync
  j longjmp_restore
end longjmp

// ESP-IDF does the part above in its own way, and then jumps here.
routine longjmp_restore
  l32i a0, a2, RETURN
  addi a4, a1, -16
  copy_words a4, 0, a2, BASE
  l32i a4, a2, BASE + 4
  addi a4, a4, -16
  copy_words a4, 0, a2, OUTER
  find_extra_area
  beqz a7, 2f
1:
  copy_words a6, 0, a2, EXTRA
  addi a2, a2, 16
  addi a6, a6, 16
  addi a7, a7, -1
  bnez a7, 1b
2:
  movi a2, 1
  movnez a2, a3, a3
  retw
end longjmp_restore
