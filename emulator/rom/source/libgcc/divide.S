// 64-bit division. The dividend is a2 and a3, the divisor a4 and a5, and a6 says what to return.
#include "arithmetic.h"

#define WANTS_REMAINDER 0
#define NEGATES 1

// Divides a8 and a9 by a7, whose top bit is set and which is above a8. The quotient is a9. It is Knuth's algorithm D
// with digits of 16 bits: a digit is guessed from the divisor's upper half, and is at most two too large.
.macro divide_by_word
  extui a10, a7, 16, 16
  extui a11, a7, 0, 16
  ssai 16
  .rept 2
    quou a12, a8, a10
    remu a8, a8, a10
    src a13, a8, a9
    mull a14, a12, a11
    sub a8, a13, a14
    bgeu a13, a14, 9f
8:
    addi a12, a12, -1
    add a8, a8, a7
    bgeu a8, a7, 8b
9:
    slli a9, a9, 16
    or a9, a9, a12
  .endr
.endm

// Firmware reads the time in microseconds by a division, in loops that wait. These take as long as on a chip.
.macro spend cycles
  .rept \cycles
    nop
  .endr
.endm

.macro take_magnitude low, high, change
  bgez \high, 1f
  negate_pair \low, \high
  addi a6, a6, \change
1:
.endm

routine __divdi3
  entry a1, 16
  movi a6, 0
  take_magnitude a2, a3, 1 << NEGATES
  take_magnitude a4, a5, 1 << NEGATES
  j .Ldivide
end __divdi3

routine __moddi3
  entry a1, 16
  movi a6, 1 << WANTS_REMAINDER
  take_magnitude a2, a3, 1 << NEGATES
  take_magnitude a4, a5, 0
  j .Ldivide
end __moddi3

routine __umoddi3
  entry a1, 16
  movi a6, 1 << WANTS_REMAINDER
  j .Ldivide
end __umoddi3

routine __udivdi3
  entry a1, 16
  movi a6, 0
.Ldivide:
  bnez a5, .Lwide_divisor
  bnez a3, .Lwide_dividend
  quou a9, a2, a4
  remu a2, a2, a4
  spend 30
  j .Lchoose

.Lwide_dividend:
  remu a8, a3, a4
  quou a5, a3, a4
  spend 3
  beqz a5, 1f
  spend 23
1:
  nsau a7, a4
  ssl a7
  sll a7, a4
  src a8, a8, a2
  sll a9, a2
  divide_by_word
  mull a7, a9, a4
  sub a2, a2, a7
  movi a3, 0
.Lchoose:
  // The quotient is a9 and a5, and the remainder a2 and a3.
  bbsi a6, WANTS_REMAINDER, 1f
  mov a2, a9
  mov a3, a5
1:
  bbci a6, NEGATES, 2f
  negate_pair a2, a3
2:
  retw

.Lwide_divisor:
  bgeu a3, a5, 1f
  movi a9, 0
  movi a5, 0
  j .Lchoose
1:
  // Half the dividend over the divisor's leading 32 bits gives the quotient, or one more.
  nsau a15, a5
  ssl a15
  src a7, a5, a4
  ssai 1
  srl a8, a3
  src a9, a3, a2
  divide_by_word
  movi a7, 31
  sub a7, a7, a15
  ssr a7
  srl a9, a9
  beqz a9, 1f
  addi a9, a9, -1
  mull a7, a9, a5
  muluh a8, a9, a4
  add a7, a7, a8
  mull a8, a9, a4
  subtract_pair a2, a3, a8, a7
1:
  bltu a3, a5, 3f
  bne a3, a5, 2f
  bltu a2, a4, 3f
2:
  addi a9, a9, 1
  subtract_pair a2, a3, a4, a5
3:
  movi a5, 0
  j .Lchoose
end __udivdi3
