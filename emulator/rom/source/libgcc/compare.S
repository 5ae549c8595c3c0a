// Floating-point comparisons. Each routine is a table of what it returns for the four possible relations.
#include "arithmetic.h"

.macro answer value
  movi a2, \value
  retw.n
.endm

// Encodings are ordered as signed integers, except that two negative ones are the other way round.
.macro compare_single name, less, equal, greater, unordered
routine \name
  entry a1, 16
  slli a4, a2, 1
  slli a5, a3, 1
  maxu a4, a4, a5
  movi a5, 0xff000000
  bltu a5, a4, 5f
  beq a2, a3, 4f
  beqz a4, 4f
  bgez a2, 2f
  bgez a3, 3f
  blt a3, a2, 3f
1:
  answer \greater
2:
  bge a2, a3, 1b
3:
  answer \less
4:
  answer \equal
5:
  answer \unordered
end \name
.endm

.macro compare_double name, less, equal, greater, unordered
routine \name
  entry a1, 16
  slli a6, a3, 1
  slli a7, a5, 1
  maxu a8, a6, a7
  movi a9, 0xffe00000
  bgeu a8, a9, 7f
0:
  beq a3, a5, 4f
  beqz a8, 6f
  bgez a3, 2f
  bgez a5, 3f
  blt a5, a3, 3f
1:
  answer \greater
2:
  bge a3, a5, 1b
3:
  answer \less
4:
  beq a2, a4, 5f
  bltu a2, a4, 8f
9:
  bgez a3, 1b
  j 3b
8:
  bgez a3, 3b
  j 1b
6:
  // The signs differ, and these may be zeros.
  or a8, a2, a4
  bnez a8, 9b
5:
  answer \equal
7:
  mov a10, a2
  mark_inexact a6, a10
  mov a10, a4
  mark_inexact a7, a10
  maxu a6, a6, a7
  bgeu a9, a6, 0b
  answer \unordered
end \name
.endm

.macro compare relation, answers:vararg
  compare_single __\relation\()sf2, \answers
  compare_double __\relation\()df2, \answers
.endm

//             <  =  >  NaN
compare eq,    1, 0, 1, 1
compare lt,   -1, 0, 0, 0
compare le,    0, 0, 1, 1
compare gt,    0, 0, 1, 0
compare ge,   -1, 0, 0, -1
compare unord, 0, 0, 0, 1
