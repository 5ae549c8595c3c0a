// Macros for the assembly in this folder. A 64-bit value is a pair of registers, low word first.
#include "assembly.h"

#define TOP_BIT 0x80000000

.macro negate_pair low, high
  neg \high, \high
  beqz \low, .Lnegated\@
  neg \low, \low
  addi \high, \high, -1
.Lnegated\@:
.endm

.macro subtract_pair low, high, other_low, other_high
  sub \high, \high, \other_high
  bgeu \low, \other_low, .Lno_borrow\@
  addi \high, \high, -1
.Lno_borrow\@:
  sub \low, \low, \other_low
.endm

.macro branch_if_not_below low, high, other_low, other_high, target
  bltu \other_high, \high, \target
  bne \other_high, \high, .Lbelow\@
  bgeu \low, \other_low, \target
.Lbelow\@:
.endm

// Adds `term` to `sum`, and any carry to `next`.
.macro add_carrying sum, term, next
  add \sum, \sum, \term
  bgeu \sum, \term, .Ladded\@
  addi \next, \next, 1
.Ladded\@:
.endm

// Sets the lowest bit of `kept` unless `lost` is zero, so that rounding knows the value is not exact.
.macro mark_inexact kept, lost
  beqz \lost, .Lexact\@
  movi \lost, 1
  or \kept, \kept, \lost
.Lexact\@:
.endm

// Returns the encoding in a2, or in a2 and a3, rounded to nearest and ties to even. `rest` has the bits below it, and
// `half` is TOP_BIT. A carry out of the fraction steps the exponent, as it should.
.macro return_rounded words, rest, half, scratch
  extui \scratch, a2, 0, 1
  or \rest, \rest, \scratch
  bgeu \half, \rest, .Lrounded\@
  addi a2, a2, 1
  .if \words == 2
    bnez a2, .Lrounded\@
    addi a3, a3, 1
  .endif
.Lrounded\@:
  retw
.endm

// Returns what a routine in host/soft-float.ts makes of the arguments, which must be intact. The frame must be of
// 32 bytes, since an interrupt may spill it during the call.
.macro return_from_host name
  mov a10, a2
  mov a11, a3
  mov a12, a4
  mov a13, a5
  call8 \name
  mov a2, a10
  mov a3, a11
  retw
.endm
