// The most used of the routines that run along text.
#include "assembly.h"

.macro load_byte_masks
  movi a5, 0xff
  slli a6, a5, 8
  slli a7, a5, 16
  slli a8, a5, 24
.endm

routine strlen
  entry a1, 16
  mov.n a3, a2
  extui a4, a3, 0, 2
  beqz a4, 2f
1:
  l8ui a4, a3, 0
  beqz a4, 7f
  addi.n a3, a3, 1
  extui a4, a3, 0, 2
  bnez a4, 1b
2:
  load_byte_masks
  addi a3, a3, -4
3:
  l32i.n a4, a3, 4
  addi.n a3, a3, 4
  bnone a4, a5, 7f
  bnone a4, a6, 6f
  bnone a4, a7, 5f
  bany a4, a8, 3b
  addi.n a3, a3, 1
5:
  addi.n a3, a3, 1
6:
  addi.n a3, a3, 1
7:
  sub a2, a3, a2
  retw.n
end strlen

routine strcmp
  entry a1, 16
  or a4, a2, a3
  extui a4, a4, 0, 2
  bnez a4, 5f
  load_byte_masks
1:
  l32i.n a4, a2, 0
  l32i.n a9, a3, 0
  bne a4, a9, 3f
  addi.n a2, a2, 4
  addi.n a3, a3, 4
  bnone a4, a5, 2f
  bnone a4, a6, 2f
  bnone a4, a7, 2f
  bany a4, a8, 1b
2:
  movi.n a2, 0
  retw.n
3:
  extui a2, a4, 0, 8
  extui a3, a9, 0, 8
  bne a2, a3, 4f
  srli a4, a4, 8
  srli a9, a9, 8
  bnez a2, 3b
4:
  sub a2, a2, a3
  retw.n
5:
  l8ui a4, a2, 0
  l8ui a5, a3, 0
  bne a4, a5, 6f
  addi.n a2, a2, 1
  addi.n a3, a3, 1
  bnez a4, 5b
6:
  sub a2, a4, a5
  retw.n
end strcmp

routine strnlen
  entry a1, 16
  add.n a3, a3, a2
  mov.n a4, a2
  beq a4, a3, 2f
1:
  l8ui a5, a4, 0
  beqz a5, 2f
  addi.n a4, a4, 1
  bne a4, a3, 1b
2:
  sub a2, a4, a2
  retw.n
end strnlen

routine memchr
  entry a1, 16
  beqz a4, 2f
  extui a3, a3, 0, 8
  add.n a4, a4, a2
1:
  l8ui a5, a2, 0
  beq a5, a3, 3f
  addi.n a2, a2, 1
  bne a2, a4, 1b
2:
  movi.n a2, 0
3:
  retw.n
end memchr

routine strchr
  entry a1, 16
  extui a3, a3, 0, 8
1:
  l8ui a4, a2, 0
  beq a4, a3, 2f
  addi.n a2, a2, 1
  bnez a4, 1b
  movi.n a2, 0
2:
  retw.n
end strchr
