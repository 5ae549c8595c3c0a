// The four rounds of MD5 (RFC 1321), unrolled. a2 is the state and a3 the block, which is aligned.
#include "assembly.h"

// Each leaves its function of b, c and d in a8.
.macro mix_1 b, c, d
  xor a8, \c, \d
  and a8, a8, \b
  xor a8, a8, \d
.endm

.macro mix_2 b, c, d
  mix_1 \d, \b, \c
.endm

.macro mix_3 b, c, d
  xor a8, \b, \c
  xor a8, a8, \d
.endm

.macro mix_4 b, c, d
  xor a8, \d, a10
  or a8, a8, \b
  xor a8, a8, \c
.endm

.macro step round, stride, a, b, c, d, rotation
  mix_\round \b, \c, \d
  add.n \a, \a, a8
  l32i.n a8, a3, 4 * word
  add.n \a, \a, a8
  l32i.n a8, a9, 4 * sine
  add.n \a, \a, a8
  ssai 32 - \rotation
  src \a, \a, \a
  add.n \a, \a, \b
  .set word, (word + \stride) % 16
  .set sine, sine + 1
.endm

// A routine for each, so that they fit in gaps.
.macro round number, first_word, stride, r1, r2, r3, r4
routine md5_round_\number
  .set word, \first_word
  .set sine, 0
  .rept 4
    step \number, \stride, a4, a5, a6, a7, \r1
    step \number, \stride, a7, a4, a5, a6, \r2
    step \number, \stride, a6, a7, a4, a5, \r3
    step \number, \stride, a5, a6, a7, a4, \r4
  .endr
  addi a9, a9, 64
  j .Lafter_round_\number
end md5_round_\number
.endm

round 1, 0, 1, 7, 12, 17, 22
round 2, 1, 5, 5, 9, 14, 20
round 3, 5, 3, 4, 11, 16, 23
round 4, 0, 7, 6, 10, 15, 21

routine md5_compress
  entry a1, 16
  .literal .Lsines, md5_sines
  l32r a9, .Lsines
  movi.n a10, -1
  .irp register, 4, 5, 6, 7
    l32i.n a\register, a2, 4 * \register - 16
  .endr
  .irp number, 1, 2, 3, 4
    j md5_round_\number
.Lafter_round_\number:
  .endr
  .irp register, 4, 5, 6, 7
    l32i.n a8, a2, 4 * \register - 16
    add.n a8, a8, a\register
    s32i.n a8, a2, 4 * \register - 16
  .endr
  retw.n
end md5_compress

// The whole part of 2^32 |sin n|, for n from 1 to 64.
  .section .rodata.md5_sines, "a"
  .p2align 2
md5_sines:
  .long 0xd76aa478, 0xe8c7b756, 0x242070db, 0xc1bdceee, 0xf57c0faf, 0x4787c62a, 0xa8304613, 0xfd469501
  .long 0x698098d8, 0x8b44f7af, 0xffff5bb1, 0x895cd7be, 0x6b901122, 0xfd987193, 0xa679438e, 0x49b40821
  .long 0xf61e2562, 0xc040b340, 0x265e5a51, 0xe9b6c7aa, 0xd62f105d, 0x02441453, 0xd8a1e681, 0xe7d3fbc8
  .long 0x21e1cde6, 0xc33707d6, 0xf4d50d87, 0x455a14ed, 0xa9e3e905, 0xfcefa3f8, 0x676f02d9, 0x8d2a4c8a
  .long 0xfffa3942, 0x8771f681, 0x6d9d6122, 0xfde5380c, 0xa4beea44, 0x4bdecfa9, 0xf6bb4b60, 0xbebfbc70
  .long 0x289b7ec6, 0xeaa127fa, 0xd4ef3085, 0x04881d05, 0xd9d4d039, 0xe6db99e5, 0x1fa27cf8, 0xc4ac5665
  .long 0xf4292244, 0x432aff97, 0xab9423a7, 0xfc93a039, 0x655b59c3, 0x8f0ccc92, 0xffeff47d, 0x85845dd1
  .long 0x6fa87e4f, 0xfe2ce6e0, 0xa3014314, 0x4e0811a1, 0xf7537e82, 0xbd3af235, 0x2ad7d2bb, 0xeb86d391
