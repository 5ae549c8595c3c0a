#include "assembly.h"
#include "context.h"

#define RAM_END 0x40000000
// One nibble for each 512 MB, lowest first. Only the lowest region is closed, so that null pointers fault.
#define REGION_ATTRIBUTES 0x2222211f

routine _ResetVector
  j _ResetHandler
end _ResetVector

.macro install_handler level
  .literal .Lhandler\level, _Level\level\()FromVector
  l32r a2, .Lhandler\level
  wsr a2, excsave\level
.endm

routine _ResetHandler
  .literal .Lattributes, REGION_ATTRIBUTES
  movi a0, 0
  wsr a0, intenable
  l32r a2, .Lattributes
  movi a3, 0
  movi a4, 1
  slli a4, a4, 29
1:
  extui a5, a2, 0, 4
  witlb a5, a3
  wdtlb a5, a3
  srli a2, a2, 4
  add a3, a3, a4
  bnez a3, 1b
  install_handler 2
  install_handler 3
  install_handler 4
  install_handler 5
  j _start
end _ResetHandler

routine _start
  .literal .Lstack, __stack
  .literal .Lend, RAM_END
  .literal .Ltable, _data_start
  .literal .Ltable_end, _data_end
  .literal .Lrunning, PS_WOE | PS_UM
  l32r a1, .Lstack
  // The variables lie above the stack. Clear them, then copy in those that have a value.
  movi a0, 0
  mov a2, a1
  l32r a3, .Lend
1:
  .irp offset, 0, 4, 8, 12
  s32i a0, a2, \offset
  .endr
  addi a2, a2, 16
  bltu a2, a3, 1b
  l32r a2, .Ltable
  l32r a3, .Ltable_end
2:
  l32i a4, a2, 0
  l32i a5, a2, 4
  l32i a6, a2, 8
  j 4f
3:
  l32i a7, a6, 0
  s32i a7, a4, 0
  addi a4, a4, 4
  addi a6, a6, 4
4:
  bltu a4, a5, 3b
  addi a2, a2, 16
  bltu a2, a3, 2b

  movi a2, 1
  wsr a2, windowstart
  wsr a0, windowbase
  movi a0, 0
  l32r a1, .Lstack
  l32r a2, .Lrunning
  wsr a2, ps
  call4 main
1:
  break 1, 15
  j 1b
end _start
