// Double-precision arithmetic on zeros and on normal numbers with normal results. The host has the other cases.
// The methods are those of single.S.
#include "arithmetic.h"

// Leaves the upper 21 bits of the significand. a11 is TOP_BIT.
.macro significand high
  slli \high, \high, 11
  or \high, \high, a11
  srli \high, \high, 11
.endm

.macro exchange first, second, scratch
  mov \scratch, \first
  mov \first, \second
  mov \second, \scratch
.endm

routine __negdf2
  entry a1, 16
  movi a4, TOP_BIT
  xor a3, a3, a4
  retw
end __negdf2

routine __subdf3
  entry a1, 32
  movi a11, TOP_BIT
  xor a5, a5, a11
  j .Ladd
end __subdf3

routine __adddf3
  entry a1, 32
  movi a11, TOP_BIT
.Ladd:
  slli a6, a3, 1
  slli a7, a5, 1
  maxu a8, a6, a7
  extui a8, a8, 21, 11
  // From an exponent of 64 up no difference is subnormal, and a subnormal operand is too small to matter.
  addi a9, a8, -64
  movi a10, 2046 - 64
  bltu a9, a10, 2f
  or a6, a6, a7
  or a6, a6, a2
  or a6, a6, a4
  bnez a6, 1f
  and a3, a3, a5
  retw
1:
  return_from_host host_add_double
2:
  xor a10, a3, a5
  branch_if_not_below a2, a6, a4, a7, 4f
  exchange a2, a4, a6
  exchange a3, a5, a6
4:
  extui a9, a5, 20, 11
  sub a9, a8, a9
  significand a5
  movi a6, 0
  ssr a9
  src a6, a4, a6
  src a4, a5, a4
  srl a5, a5
  bltui a9, 32, .Laligned
  bltui a9, 64, 5f
  retw
5:
  mark_inexact a4, a6
  mov a6, a4
  mov a4, a5
  movi a5, 0
.Laligned:
  bltz a10, .Lsubtract
  add a3, a3, a5
  add_carrying a2, a4, a3
  extui a5, a3, 20, 11
  beq a5, a8, .Lround
  and a5, a3, a11
  addi a8, a8, 1
  slli a8, a8, 20
  add a3, a3, a8
  sub a3, a3, a5
  extui a7, a6, 0, 1
  ssai 1
  src a6, a2, a6
  or a6, a6, a7
  src a2, a3, a2
  srl a3, a3
  or a3, a3, a5
.Lround:
  return_rounded 2, a6, a11, a4

.Lsubtract:
  subtract_pair a2, a3, a4, a5
  beqz a6, 3f
  neg a6, a6
  bnez a2, 2f
  addi a3, a3, -1
2:
  addi a2, a2, -1
3:
  extui a7, a3, 20, 11
  beq a7, a8, .Lround
  extui a7, a3, 20, 12
  slli a3, a3, 12
  srli a3, a3, 12
  bnez a3, 5f
  or a4, a2, a6
  bnez a4, 4f
  retw
4:
  ssai 12
  srl a3, a2
  src a2, a2, a6
  slli a6, a6, 20
  addi a7, a7, -20
  beqz a3, 4b
5:
  nsau a5, a3
  addi a5, a5, -11
  ssl a5
  src a3, a3, a2
  src a2, a2, a6
  sll a6, a6
  sub a7, a7, a5
  slli a7, a7, 20
  add a3, a3, a7
  return_rounded 2, a6, a11, a4
end __adddf3

routine __muldf3
  entry a1, 32
  movi a11, TOP_BIT
  xor a10, a3, a5
  and a10, a10, a11
  extui a6, a3, 20, 11
  extui a7, a5, 20, 11
  maxu a8, a6, a7
  movi a9, 2045
  bgeu a8, a9, 2f
  minu a8, a6, a7
  beqz a8, 1f
  add a6, a6, a7
  addmi a6, a6, -1024
  bltu a6, a9, 3f
1:
  slli a6, a3, 1
  or a6, a6, a2
  slli a7, a5, 1
  or a7, a7, a4
  minu a6, a6, a7
  bnez a6, 2f
  movi a2, 0
  mov a3, a10
  retw
2:
  return_from_host host_multiply_double
3:
  // With one factor moved up by 11 bits, the upper half of the product has 52 or 53. It is a3, a2, a8 and a7.
  significand a3
  ssai 21
  src a5, a5, a4
  or a5, a5, a11
  slli a4, a4, 11
  mull a7, a2, a4
  muluh a8, a2, a4
  mull a9, a2, a5
  muluh a2, a2, a5
  add_carrying a8, a9, a2
  mull a9, a3, a4
  muluh a4, a3, a4
  add_carrying a8, a9, a4
  mull a9, a3, a5
  muluh a3, a3, a5
  add_carrying a2, a4, a3
  add_carrying a2, a9, a3
  mark_inexact a8, a7
  addi a6, a6, 1
  bbsi a3, 20, 4f
  addi a6, a6, -1
  ssai 31
  src a3, a3, a2
  src a2, a2, a8
  slli a8, a8, 1
4:
  slli a6, a6, 20
  add a3, a3, a6
  or a3, a3, a10
  return_rounded 2, a8, a11, a4
end __muldf3

// Adds the next 14 bits to a quotient. They may be one too small, so the remainder stays below twice the divisor.
.macro divide_step quotient
  ssai 22
  src a8, a3, a2
  quou a8, a8, a7
  slli \quotient, \quotient, 14
  add \quotient, \quotient, a8
  ssai 32 - 14
  src a3, a3, a2
  slli a2, a2, 14
  mull a9, a8, a5
  sub a3, a3, a9
  muluh a9, a8, a4
  mull a8, a8, a4
  subtract_pair a2, a3, a8, a9
.endm

routine __divdf3
  entry a1, 32
  movi a11, TOP_BIT
  xor a10, a3, a5
  and a10, a10, a11
  extui a6, a3, 20, 11
  extui a7, a5, 20, 11
  maxu a8, a6, a7
  movi a9, 2045
  bgeu a8, a9, 2f
  beqz a7, 2f
  beqz a6, 1f
  sub a6, a6, a7
  addmi a6, a6, 1024
  addi a6, a6, -3
  bltu a6, a9, 3f
1:
  slli a6, a3, 1
  or a6, a6, a2
  bnez a6, 2f
  mov a3, a10
  retw
2:
  return_from_host host_divide_double
3:
  significand a3
  significand a5
  addi a6, a6, 1
  branch_if_not_below a2, a3, a4, a5, 4f
  addi a6, a6, -1
  ssai 31
  src a3, a3, a2
  slli a2, a2, 1
4:
  slli a6, a6, 20
  or a10, a10, a6
  // Each digit is guessed from the divisor's leading 17 bits, rounded up. The quotient is a6 * 2^28 + a11.
  srli a7, a5, 4
  addi a7, a7, 1
  .irp half, a6, a11
    movi \half, 0
    divide_step \half
    divide_step \half
  .endr
  // It has four bits to spare, and is never exactly halfway.
  addi a11, a11, 8 + 1
  branch_if_not_below a2, a3, a4, a5, 5f
  addi a11, a11, -1
5:
  srli a11, a11, 4
  slli a2, a6, 24
  srli a3, a6, 8
  add_carrying a2, a11, a3
  add a3, a3, a10
  retw
end __divdf3
