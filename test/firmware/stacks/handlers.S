// Handlers at three levels, a task switch, and functions that use no window.
#define FRAME 160

  .macro vector level
  wsr a0, excsave\level
  j level_\level
  .endm
#define AT_EXCEPTION vector 1
#define AT_LEVEL_3 vector 3
#define AT_LEVEL_5 vector 5
#include "start.S"

  .align 4
.Lps: .long 0x40020
.Lcurrent: .long pxCurrentTCB
.Lon_level_1: .long on_level_1
.Lon_level_3: .long on_level_3
.Lon_level_5: .long on_level_5
.Lpanic: .long panic
.Lchoose_task: .long vTaskSwitchContext

  // With `at` 0 the frame is laid out as ESP-IDF's: exit, PC, PS, a0 to a15.
  .macro each_register op, at
  .irp n, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
  \op a\n, a1, \at + 12 + 4 * \n
  .endr
  .endm

  .macro spill
  .irp distance, 3, 3, 3, 3, 4
  or a12, a12, a12
  rotw \distance
  .endr
  .endm

  .macro enter level, ps, at
  mov a0, a1
  addi a1, a1, -FRAME / 2
  addi a1, a1, -FRAME / 2
  s32i a0, a1, \at + 16
  s32i a0, a1, \at
  s32e a0, a1, -12
  rsr a0, \ps
  s32i a0, a1, \at + 8
  rsr a0, epc\level
  s32i a0, a1, \at + 4
  rsr a0, excsave\level
  s32i a0, a1, \at + 12
  each_register s32i, \at
  call0 spill_windows
  l32r a0, .Lps
  addi a0, a0, \level
  wsr a0, ps
  .endm

  .macro leave level, ps, at
  each_register l32i, \at
  l32i a0, a1, \at + 8
  wsr a0, \ps
  l32i a0, a1, \at + 4
  wsr a0, epc\level
  l32i a0, a1, \at + 12
  l32i a1, a1, \at + 16
  .endm

  .align 4
spill_windows:
  l32r a2, .Lps
  addi a2, a2, 5
  wsr a2, ps
  addi a1, a1, FRAME / 2
  addi a1, a1, FRAME / 2
  spill
  addi a1, a1, -FRAME / 2
  addi a1, a1, -FRAME / 2
  ret

  .macro high_level level, at
level_\level:
  enter \level, eps\level, \at
  l32r a2, .Lon_level_\level
  callx4 a2
  leave \level, eps\level, \at
  rfi \level
  .endm
  high_level 3, 20
  high_level 5, 40

level_1:
  enter 1, ps, 0
  rsr a2, exccause
  beqi a2, 4, 1f
  l32r a2, .Lpanic
  callx4 a2
2:
  j 2b
1:
  l32r a2, .Lcurrent
  l32i a3, a2, 0
  s32i a1, a3, 0
  l32r a3, .Lon_level_1
  callx4 a3
dispatch:
  l32r a2, .Lcurrent
  l32i a2, a2, 0
  l32i a1, a2, 0
  l32i a2, a1, 0
  beqz a2, 1f
  leave 1, ps, 0
  rfe
1:
  l32i a0, a1, 4
  l32i a2, a1, 8
  wsr a2, ps
  retw

  .align 4
  .global vPortYield
vPortYield:
  entry a1, 48
  movi a2, 0
  s32i a2, a1, 0
  s32i a0, a1, 4
  rsr a2, ps
  s32i a2, a1, 8
  spill
  l32r a2, .Lcurrent
  l32i a2, a2, 0
  s32i a1, a2, 0
  l32r a2, .Lchoose_task
  callx4 a2
  j dispatch

  // void without_windows(int forever)
  .align 4
  .global without_windows
without_windows:
  entry a1, 48
  s32i a0, a1, 0
  call0 count_down
  l32i a0, a1, 0
  retw

  .align 4
count_down:
  addi a1, a1, -16
  s32i a0, a1, 12
  s32i a12, a1, 8
  movi a12, 30
1:
  call0 hang_if_asked
  addi a12, a12, -1
  bnez a12, 1b
  l32i a12, a1, 8
  l32i a0, a1, 12
  addi a1, a1, 16
  ret

  .align 4
  .global hang_if_asked
hang_if_asked:
  beqz a2, 2f
1:
  j 1b
2:
  ret

  // int pick(int index): padding and a literal among instructions.
  .align 4
  .global pick
  .type pick, @function
pick:
  entry a1, 32
  j 2f
  .byte 0, 0
.Lpicked: .long 0x3f404008
1:
  retw
  .byte 0
2:
  l32r a2, .Lpicked
  j 1b
  .size pick, . - pick
