// Single-precision arithmetic on zeros and on normal numbers with normal results. The host has the other cases.
#include "arithmetic.h"

// Leaves the 24 bits of the significand. a9 is TOP_BIT.
.macro significand value
  slli \value, \value, 8
  or \value, \value, a9
  srli \value, \value, 8
.endm

// Puts each exponent less one in a4 and a5, and the bound on them in a7.
.macro read_exponents unusual
  extui a4, a2, 23, 8
  extui a5, a3, 23, 8
  addi a4, a4, -1
  addi a5, a5, -1
  movi a7, 253
  maxu a6, a4, a5
  bgeu a6, a7, \unusual
.endm

routine __negsf2
  entry a1, 16
  movi a3, TOP_BIT
  xor a2, a2, a3
  retw
end __negsf2

routine __subsf3
  entry a1, 32
  movi a9, TOP_BIT
  xor a3, a3, a9
  j .Ladd
end __subsf3

// The smaller operand is aligned and added to the encoding of the larger, which mostly needs no more than rounding.
routine __addsf3
  entry a1, 32
  movi a9, TOP_BIT
.Ladd:
  slli a4, a2, 1
  slli a5, a3, 1
  minu a7, a4, a5
  beqz a7, .Ladd_zero
  maxu a6, a4, a5
  extui a6, a6, 24, 8
  // From an exponent of 32 up no difference is subnormal, and a subnormal operand is too small to matter.
  addi a8, a6, -32
  extui a7, a7, 24, 8
  sub a7, a6, a7
  movi a10, 254 - 32
  bltu a8, a10, 1f
  return_from_host host_add_single
1:
  xor a8, a2, a3
  bgeu a4, a5, 2f
  mov a4, a2
  mov a2, a3
  mov a3, a4
2:
  bltui a7, 32, 3f
  retw
3:
  significand a3
  movi a4, 0
  ssr a7
  src a4, a3, a4
  srl a3, a3
  bltz a8, .Lsubtract
  add a2, a2, a3
  extui a5, a2, 23, 8
  beq a5, a6, .Lround
  // What lies beyond the next power of two counts half, so the result is the mean of that power and the sum.
  and a5, a2, a9
  addi a6, a6, 1
  slli a6, a6, 23
  add a2, a2, a6
  sub a2, a2, a5
  ssai 1
  src a4, a2, a4
  srl a2, a2
  or a2, a2, a5
.Lround:
  return_rounded 1, a4, a9, a5

.Lsubtract:
  sub a2, a2, a3
  beqz a4, 1f
  neg a4, a4
  addi a2, a2, -1
1:
  extui a5, a2, 23, 8
  beq a5, a6, .Lround
  // The borrow has taken the leading one, and the fraction is all that is left.
  slli a3, a2, 9
  srli a3, a3, 9
  or a5, a3, a4
  beqz a5, .Lcancelled
  nsau a5, a3
  addi a5, a5, -8
  ssl a5
  src a3, a3, a4
  sll a4, a4
  extui a2, a2, 23, 9
  sub a2, a2, a5
  slli a2, a2, 23
  add a2, a2, a3
  j .Lround
.Lcancelled:
  movi a2, 0
  retw

.Ladd_zero:
  bnez a4, 1f
  and a2, a2, a3
  movnez a2, a3, a5
1:
  retw
end __addsf3

routine __mulsf3
  entry a1, 32
  movi a9, TOP_BIT
  xor a8, a2, a3
  and a8, a8, a9
  read_exponents .Lunusual_product
  add a6, a4, a5
  addi a6, a6, -126
  bgeu a6, a7, .Lproduct_on_host
  slli a2, a2, 8
  or a2, a2, a9
  significand a3
  mull a4, a2, a3
  muluh a2, a2, a3
  addi a6, a6, 1
  bbsi a2, 23, 1f
  addi a6, a6, -1
  ssai 31
  src a2, a2, a4
  slli a4, a4, 1
1:
  slli a6, a6, 23
  add a2, a2, a6
  or a2, a2, a8
  return_rounded 1, a4, a9, a5

.Lunusual_product:
  max a6, a4, a5
  bge a6, a7, .Lproduct_on_host
  slli a4, a2, 1
  slli a5, a3, 1
  minu a4, a4, a5
  bnez a4, .Lproduct_on_host
  mov a2, a8
  retw
.Lproduct_on_host:
  return_from_host host_multiply_single
end __mulsf3

// Long division, eight bits at a time.
routine __divsf3
  entry a1, 32
  movi a9, TOP_BIT
  xor a8, a2, a3
  and a8, a8, a9
  read_exponents .Lunusual_quotient
  sub a6, a4, a5
  addi a6, a6, 125
  bgeu a6, a7, .Lquotient_on_host
  significand a2
  significand a3
  slli a4, a2, 8
  bltu a2, a3, 1f
  slli a4, a2, 7
  addi a6, a6, 1
1:
  quou a2, a4, a3
  .rept 2
    remu a4, a4, a3
    slli a4, a4, 8
    quou a5, a4, a3
    slli a2, a2, 8
    add a2, a2, a5
  .endr
  // A quotient is never exactly halfway.
  remu a4, a4, a3
  slli a4, a4, 1
  quou a4, a4, a3
  add a2, a2, a4
  slli a6, a6, 23
  add a2, a2, a6
  or a2, a2, a8
  retw

.Lunusual_quotient:
  slli a4, a2, 1
  bnez a4, .Lquotient_on_host
  bgeu a5, a7, .Lquotient_on_host
  mov a2, a8
  retw
.Lquotient_on_host:
  return_from_host host_divide_single
end __divsf3
