// Conversions between integers and floating point, and between the two precisions.
#include "arithmetic.h"

// Starts a conversion from an integer: its sign bit goes to a7, and its magnitude stays in a2, or in a2 and a3.
.macro from_integer name, words, is_signed
routine \name
  entry a1, 16
  movi a9, TOP_BIT
  .if !\is_signed
    movi a7, 0
  .elseif \words == 1
    and a7, a2, a9
    abs a2, a2
  .else
    and a7, a3, a9
    beqz a7, 1f
    negate_pair a2, a3
1:
  .endif
.endm

// Moves the leading one of a2, or of a2 and a3, to the top. Puts the biased exponent less one in a6.
.macro normalise words, bias
  .if \words == 1
    nsau a5, a2
    ssl a5
  .else
    nsau a5, a3
    ssl a5
    src a3, a3, a2
  .endif
  sll a2, a2
  movi a6, \bias + 32 * \words - 2
  sub a6, a6, a5
.endm

from_integer __floatunsisf, 1, 0
  j .Lword_to_single
end __floatunsisf

from_integer __floatsisf, 1, 1
.Lword_to_single:
  beqz a2, 1f
  normalise 1, 127
.Lpack_single:
  slli a4, a2, 24
  srli a2, a2, 8
  slli a6, a6, 23
  add a2, a2, a6
  or a2, a2, a7
  return_rounded 1, a4, a9, a5
1:
  retw
end __floatsisf

from_integer __floatundisf, 2, 0
  j .Lpair_to_single
end __floatundisf

from_integer __floatdisf, 2, 1
.Lpair_to_single:
  bnez a3, 2f
  j .Lword_to_single
2:
  normalise 2, 127
  mark_inexact a3, a2
  mov a2, a3
  j .Lpack_single
end __floatdisf

from_integer __floatunsidf, 1, 0
  j .Lword_to_double
end __floatunsidf

from_integer __floatsidf, 1, 1
.Lword_to_double:
  movi a3, 0
  beqz a2, 1f
  normalise 1, 1023
  srli a3, a2, 11
  slli a2, a2, 21
  slli a6, a6, 20
  add a3, a3, a6
  or a3, a3, a7
1:
  retw.n
end __floatsidf

from_integer __floatundidf, 2, 0
  j .Lpair_to_double
end __floatundidf

from_integer __floatdidf, 2, 1
.Lpair_to_double:
  bnez a3, 2f
  j .Lword_to_double
2:
  normalise 2, 1023
  slli a4, a2, 21
  ssai 11
  src a2, a3, a2
  srl a3, a3
  slli a6, a6, 20
  add a3, a3, a6
  or a3, a3, a7
  return_rounded 2, a4, a9, a5
end __floatdidf

// Rounds towards zero. As in Espressif's ROM, NaN and what is too large give the largest integer, and a negative
// number converts as signed even where the result is unsigned.
.macro to_integer name, from_words, to_words, is_signed
routine \name
  entry a1, 16
  // The sign is in a7, the exponent in a6, and the significand at the top of a4 and a5.
  .if \from_words == 1
    .set top_exponent, 128
    mov a7, a2
    extui a6, a2, 23, 8
    slli a5, a2, 8
    movi a4, 0
  .else
    .set top_exponent, 1024
    mov a7, a3
    extui a6, a3, 20, 11
    ssai 21
    src a5, a3, a2
    slli a4, a2, 11
  .endif
  movi a8, 32 * \to_words + top_exponent - 2
  sub a8, a8, a6
  movi a9, TOP_BIT
  blti a8, 1, 4f
0:
  bgei a8, 32 * \to_words, 3f
  or a5, a5, a9
  ssr a8
  .if \to_words == 1
    srl a2, a5
    bgez a7, 2f
    neg a2, a2
  .else
    src a2, a5, a4
    srl a3, a5
    blti a8, 32, 1f
    mov a2, a3
    movi a3, 0
1:
    bgez a7, 2f
    negate_pair a2, a3
  .endif
2:
  retw.n
3:
  movi a2, 0
  movi a3, 0
  retw.n
4:
  bltz a7, 6f
  .if !\is_signed
    beqz a8, 0b
  .endif
5:
  movi a2, -1
  srli a3, a2, \is_signed
  .if \to_words == 1
    mov a2, a3
  .endif
  retw.n
6:
  movi a8, 2 * top_exponent - 1
  bne a6, a8, 7f
  slli a5, a5, 1
  or a5, a5, a4
  bnez a5, 5b
7:
  mov a3, a9
  slli a2, a9, 1
  .if \to_words == 1
    mov a2, a3
  .endif
  retw.n
end \name
.endm

to_integer __fixsfsi, 1, 1, 1
to_integer __fixunssfsi, 1, 1, 0
to_integer __fixsfdi, 1, 2, 1
to_integer __fixunssfdi, 1, 2, 0
to_integer __fixdfsi, 2, 1, 1
to_integer __fixunsdfsi, 2, 1, 0
to_integer __fixdfdi, 2, 2, 1

routine __extendsfdf2
  entry a1, 32
  slli a4, a2, 1
  movi a3, 0
  beqz a4, 2f
  extui a5, a2, 23, 8
  addi a5, a5, -1
  movi a6, 254
  bgeu a5, a6, 1f
  srli a3, a4, 4
  movi a5, (1023 - 127) << 20
  add a3, a3, a5
2:
  movi a5, TOP_BIT
  and a5, a2, a5
  or a3, a3, a5
  slli a2, a2, 29
  retw
1:
  return_from_host host_widen
end __extendsfdf2

routine __truncdfsf2
  entry a1, 32
  movi a9, TOP_BIT
  and a7, a3, a9
  movi a5, (1023 - 126) << 21
  slli a6, a3, 1
  sub a5, a6, a5
  movi a8, 254 << 21
  bgeu a5, a8, 1f
  srli a5, a5, 1
  slli a4, a2, 3
  ssai 29
  src a2, a5, a2
  movi a5, 1 << 23
  add a2, a2, a5
  or a2, a2, a7
  return_rounded 1, a4, a9, a5
1:
  bnez a6, 2f
  mov a2, a7
  retw
2:
  return_from_host host_narrow
end __truncdfsf2
