// CRCs that take the lowest bit first. Each inverts its value on the way in and out, so that calls can be chained.
#include "assembly.h"

.macro crc_table name, directive, polynomial
  .section .rodata.\name, "a"
  .p2align 2
\name:
  .set index, 0
  .rept 256
    .set value, index
    .rept 8
      .set value, (value >> 1) ^ ((value & 1) * \polynomial)
    .endr
    \directive value
    .set index, index + 1
  .endr
.endm

.macro crc name, bits, directive, polynomial, scaled_add, load
crc_table \name\()_table, \directive, \polynomial
routine \name
  entry a1, 16
  movi a5, (1 << \bits) - 1
  and a2, a2, a5
  beqz a4, 2f
  .literal .L\name\()_table, \name\()_table
  l32r a6, .L\name\()_table
  xor a2, a2, a5
  add.n a4, a4, a3
1:
  l8ui a7, a3, 0
  addi.n a3, a3, 1
  xor a7, a7, a2
  .if \bits == 8
    add.n a7, a7, a6
    l8ui a2, a7, 0
  .else
    extui a7, a7, 0, 8
    \scaled_add a7, a7, a6
    \load a7, a7, 0
    srli a2, a2, 8
    xor a2, a2, a7
  .endif
  bne a3, a4, 1b
  xor a2, a2, a5
2:
  retw.n
end \name
.endm

crc crc32_le, 32, .long, 0xedb88320, addx4, l32i.n
crc crc16_le, 16, .short, 0x8408, addx2, l16ui
crc crc8_le, 8, .byte, 0xe0
