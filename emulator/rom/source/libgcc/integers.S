// The short integer routines that Clang would make long.
#include "arithmetic.h"

.macro one_instruction name, instruction:vararg
routine \name
  entry a1, 16
  \instruction
  retw.n
end \name
.endm

one_instruction __mulsi3, mull a2, a2, a3
one_instruction __divsi3, quos a2, a2, a3
one_instruction __modsi3, rems a2, a2, a3
one_instruction __udivsi3, quou a2, a2, a3
one_instruction __umodsi3, remu a2, a2, a3
one_instruction __clzsi2, nsau a2, a2
one_instruction __clrsbsi2, nsa a2, a2
one_instruction __negdi2, negate_pair a2, a3

routine __umulsidi3
  entry a1, 16
  mull a4, a2, a3
  muluh a3, a2, a3
  mov.n a2, a4
  retw.n
end __umulsidi3

routine __muldi3
  entry a1, 16
  mull a3, a3, a4
  mull a5, a2, a5
  add.n a3, a3, a5
  muluh a5, a2, a4
  add.n a3, a3, a5
  mull a2, a2, a4
  retw.n
end __muldi3

// `near` receives the bits that cross over from `far`.
.macro shift name, set_amount, instruction, near, far, fill:vararg
routine \name
  entry a1, 16
  \set_amount a4
  bgei a4, 32, 1f
  src \near, a3, a2
  \instruction \far, \far
  retw.n
1:
  \instruction \near, \far
  \fill
  retw.n
end \name
.endm

shift __ashldi3, ssl, sll, a3, a2, movi.n a2, 0
shift __lshrdi3, ssr, srl, a2, a3, movi.n a3, 0
shift __ashrdi3, ssr, sra, a2, a3, srai a3, a3, 31

// The number of the lowest bit that is set, counted from `first`. Zero gives one less.
.macro lowest_bit name, words, first
routine \name
  entry a1, 16
  movi.n a4, 31 + \first
  .if \words == 2
    bnez a2, 1f
    .if \first
      beqz a3, 1f
    .endif
    mov.n a2, a3
    movi.n a4, 63 + \first
1:
  .endif
  neg a3, a2
  and a2, a2, a3
  nsau a2, a2
  sub a2, a4, a2
  retw.n
end \name
.endm

lowest_bit __ctzsi2, 1, 0
lowest_bit __ffssi2, 1, 1
lowest_bit __ctzdi2, 2, 0
lowest_bit __ffsdi2, 2, 1

routine __clzdi2
  entry a1, 16
  nsau a2, a2
  addi a2, a2, 32
  nsau a4, a3
  movnez a2, a4, a3
  retw.n
end __clzdi2

  .section .rodata.__popcount_tab, "a"
  .global __popcount_tab
  .type __popcount_tab, @object
__popcount_tab:
  .set value, 0
  .rept 256
    .set pairs, value - ((value >> 1) & 0x55)
    .byte (pairs & 3) + ((pairs >> 2) & 3) + ((pairs >> 4) & 3) + (pairs >> 6)
    .set value, value + 1
  .endr
end __popcount_tab
