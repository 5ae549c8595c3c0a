// memcpy and memset use words wherever they can, since instruction memory and peripherals take nothing else. The
// others go byte by byte, and so fault there as they do on a chip.
#include "assembly.h"

.macro copy_bytes offsets:vararg
  .irp offset, \offsets
    l8ui a6, a3, \offset
    s8i a6, a5, \offset
    .set count, \offset + 1
  .endr
  addi.n a3, a3, 1 * count
  addi.n a5, a5, 1 * count
.endm

routine memcpy
  entry a1, 16
  mov a5, a2
  or a6, a2, a3
  extui a6, a6, 0, 2
  bnez a6, .Lalign
.Laligned:
  bltui a4, 16, 2f
  srli a7, a4, 4
  slli a7, a7, 4
  add a7, a7, a5
1:
  .irp offset, 0, 4, 8, 12
    l32i.n a6, a3, \offset
    s32i.n a6, a5, \offset
  .endr
  addi a3, a3, 16
  addi a5, a5, 16
  bne a5, a7, 1b
2:
  bbci a4, 3, 3f
  .irp offset, 0, 4
    l32i.n a6, a3, \offset
    s32i.n a6, a5, \offset
  .endr
  addi.n a3, a3, 8
  addi.n a5, a5, 8
3:
  bbci a4, 2, .Ltail
  l32i.n a6, a3, 0
  s32i.n a6, a5, 0
  addi.n a3, a3, 4
  addi.n a5, a5, 4
.Ltail:
  bbci a4, 1, 4f
  copy_bytes 0, 1
4:
  bbci a4, 0, 5f
  l8ui a6, a3, 0
  s8i a6, a5, 0
5:
  retw.n

.Lalign:
  bltui a4, 4, .Ltail
  bbci a5, 0, 1f
  copy_bytes 0
  addi.n a4, a4, -1
1:
  bbci a5, 1, 2f
  copy_bytes 0, 1
  addi a4, a4, -2
2:
  extui a9, a3, 0, 2
  beqz a9, .Laligned
  j copy_shifted
end memcpy

// The part of memcpy for a source that is a9 bytes past a word. Each word is put together from two.
routine copy_shifted
  ssa8l a3
  sub a3, a3, a9
  l32i.n a6, a3, 0
  bltui a4, 16, 2f
  srli a7, a4, 4
  slli a7, a7, 4
  add a7, a7, a5
1:
  .irp offset, 0, 8
    l32i.n a8, a3, \offset + 4
    src a6, a8, a6
    s32i.n a6, a5, \offset
    l32i.n a6, a3, \offset + 8
    src a8, a6, a8
    s32i.n a8, a5, \offset + 4
  .endr
  addi a3, a3, 16
  addi a5, a5, 16
  bne a5, a7, 1b
2:
  extui a7, a4, 2, 2
  beqz a7, 4f
  addx4 a7, a7, a5
3:
  l32i.n a8, a3, 4
  src a6, a8, a6
  s32i.n a6, a5, 0
  mov.n a6, a8
  addi.n a3, a3, 4
  addi.n a5, a5, 4
  bne a5, a7, 3b
4:
  add a3, a3, a9
  j .Ltail
end copy_shifted

routine memset
  entry a1, 16
  mov.n a5, a2
  extui a6, a5, 0, 2
  beqz a6, 2f
1:
  beqz a4, 8f
  s8i a3, a5, 0
  addi.n a5, a5, 1
  addi.n a4, a4, -1
  extui a6, a5, 0, 2
  bnez a6, 1b
2:
  extui a3, a3, 0, 8
  movi a6, 0x01010101
  mull a3, a3, a6
  bltui a4, 16, 4f
  srli a7, a4, 4
  slli a7, a7, 4
  add.n a7, a7, a5
3:
  .irp offset, 0, 4, 8, 12
    s32i.n a3, a5, \offset
  .endr
  addi a5, a5, 16
  bne a5, a7, 3b
4:
  bbci a4, 3, 5f
  s32i.n a3, a5, 0
  s32i.n a3, a5, 4
  addi.n a5, a5, 8
5:
  bbci a4, 2, 6f
  s32i.n a3, a5, 0
  addi.n a5, a5, 4
6:
  bbci a4, 1, 7f
  s16i a3, a5, 0
  addi.n a5, a5, 2
7:
  bbci a4, 0, 8f
  s8i a3, a5, 0
8:
  retw.n
end memset

routine memmove
  entry a1, 16
  beqz a4, 2f
  add.n a5, a2, a4
  sub a6, a2, a3
  bltu a6, a4, 3f
  mov.n a4, a2
1:
  l8ui a6, a3, 0
  s8i a6, a4, 0
  addi.n a3, a3, 1
  addi.n a4, a4, 1
  bne a4, a5, 1b
2:
  retw.n
3:
  add.n a3, a3, a4
4:
  addi.n a3, a3, -1
  addi.n a5, a5, -1
  l8ui a6, a3, 0
  s8i a6, a5, 0
  bne a5, a2, 4b
  retw.n
end memmove

routine memcmp
  entry a1, 16
  beqz a4, 2f
  add.n a4, a4, a2
1:
  l8ui a5, a2, 0
  l8ui a6, a3, 0
  bne a5, a6, 3f
  addi.n a2, a2, 1
  addi.n a3, a3, 1
  bne a2, a4, 1b
2:
  movi.n a2, 0
  retw.n
3:
  sub a2, a5, a6
  retw.n
end memcmp
