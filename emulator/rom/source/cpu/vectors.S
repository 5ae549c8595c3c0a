// Exceptions and interrupts, for firmware that has no vectors of its own. A handler written in C gets a fresh set of
// register windows, after all 64 registers have been saved.
#include "assembly.h"
#include "context.h"

// Levels 4 and 5 can interrupt a window handler, when no stack pointer is valid.
#define LEVEL4_STACK_TOP 0x3ffff4d0
#define LEVEL5_STACK_TOP 0x3ffffa10
// Where the user vector keeps a2, from a1.
#define SCRATCH -20

.macro label name
  .global \name
\name:
.endm

.macro stop_at name, code
routine \name
1:
  break 1, \code
  j 1b
end \name
.endm

stop_at _KernelExceptionVector, 0
stop_at _DoubleExceptionVector, 4
stop_at xtos_unhandled_exception, 1

routine _DebugExceptionVector
1:
  waiti 6
  j 1b
end _DebugExceptionVector

routine _NMIExceptionVector
  rfi 7
end _NMIExceptionVector

// Enters the handler of the cause with a0 in EXCSAVE1 and every other register as it was.
routine _UserExceptionVector
  .literal .Lhandlers, xtos_exc_handler_table
  wsr a0, excsave1
  s32e a2, a1, SCRATCH
  l32r a0, .Lhandlers
  rsr a2, exccause
  addx4 a0, a2, a0
  l32i a0, a0, 0
  l32e a2, a1, SCRATCH
  jx a0
end _UserExceptionVector

// MOVSP found its caller's registers spilled. Reloads them as a return would, and tries again.
routine _xtos_alloca_handler
  rsr a0, windowbase
  rotw -1
  rsr a2, ps
  extui a3, a2, 8, 4
  xor a3, a3, a4
  slli a3, a3, 8
  xor a2, a2, a3
  wsr a2, ps
  rsr a4, excsave1
  bbsi a4, 31, 1f
  j _WindowUnderflow4
1:
  rotw -1
  bbsi a8, 30, 2f
  j _WindowUnderflow8
2:
  rotw -1
  j _WindowUnderflow12
end _xtos_alloca_handler

// Call 0 spills the register windows, and there is no other.
routine _xtos_syscall_handler
label _SyscallException
  .literal .Lspilling, PS_WOE | 15
  rsr a0, epc1
  addi a0, a0, 3
  beqz a2, 1f
  movi a2, -1
  j 2f
1:
  l32r a2, .Lspilling
  xsr a2, ps
  // Naming a register of an older frame spills that frame.
  .rept 4
  or a12, a12, a12
  rotw 3
  .endr
  or a12, a12, a12
  rotw 4
  wsr a2, ps
  movi a2, 0
2:
  wsr a0, epc1
  rsr a0, excsave1
  rfe
end _xtos_syscall_handler

.macro context_on_stack register
  addmi \register, a1, -256
  addi \register, \register, 256 - CONTEXT_SIZE
.endm

.macro user_handler name, alias, event
routine \name
  .ifnb \alias
    label \alias
  .endif
  context_on_stack a0
  s32i a2, a0, 8
  rsr a2, excsave1
  s32i a2, a0, 0
  rsr a2, epc1
  s32i a2, a0, CONTEXT_PC
  rsr a2, ps
  addi a2, a2, -PS_EXCM
  s32i a2, a0, CONTEXT_PS
  movi a2, \event
  j handle_event
end \name
.endm

user_handler xtos_c_wrapper_handler, _GeneralException, EVENT_EXCEPTION
user_handler xtos_cause3_handler, , EVENT_BUS_ERROR
user_handler _xtos_l1int_handler, _LevelOneInterrupt, 1

// Between interrupts, a level's EXCSAVE holds the address of its handler.
.macro interrupt_level level, stack
routine _Level\level\()Vector
  xsr a2, excsave\level
  jx a2
end _Level\level\()Vector

routine _Level\level\()FromVector
  .literal .Lself\level, _Level\level\()FromVector
  .ifb \stack
    context_on_stack a2
  .else
    .literal .Lcontext\level, \stack - CONTEXT_SIZE
    l32r a2, .Lcontext\level
  .endif
  s32i a0, a2, 0
  mov a0, a2
  l32r a2, .Lself\level
  xsr a2, excsave\level
  s32i a2, a0, 8
  rsr a2, epc\level
  s32i a2, a0, CONTEXT_PC
  rsr a2, eps\level
  s32i a2, a0, CONTEXT_PS
  movi a2, \level
  j handle_event
end _Level\level\()FromVector
.endm

interrupt_level 2
interrupt_level 3
interrupt_level 4, LEVEL4_STACK_TOP
interrupt_level 5, LEVEL5_STACK_TOP

.macro save special, offset
  rsr a3, \special
  s32i a3, a0, \offset
.endm

.macro restore special, offset
  l32i a3, a0, \offset
  wsr a3, \special
.endm

// a0 is the context, which has a0, a2, PC and PS already, and a2 is the event. PS.EXCM is set.
routine handle_event
  .literal .Lhandling, PS_WOE | PS_UM | 15
  s32i a1, a0, 4
  s32i a3, a0, 12
  save sar, CONTEXT_SAR
  save windowstart, CONTEXT_WINDOWSTART
  save epc1, CONTEXT_EPC1
  save exccause, CONTEXT_EXCCAUSE
  save excsave1, CONTEXT_EXCSAVE1
  // Goes once round the register file, four at a time. a0 runs through the context up to a1.
  addi a1, a0, 120
  addi a1, a1, 120
1:
  s32i a4, a0, 16
  s32i a5, a0, 20
  s32i a6, a0, 24
  s32i a7, a0, 28
  addi a4, a0, 16
  mov a5, a1
  rotw 1
  bne a0, a1, 1b
  rotw 1

  rsr a3, windowbase
  ssl a3
  movi a3, 1
  sll a3, a3
  wsr a3, windowstart
  mov a1, a0
  movi a0, 0
  l32r a3, .Lhandling
  wsr a3, ps
  mov a6, a1
  mov a7, a2
  call4 dispatch_event

label _xtos_return_from_exc
  movi a3, PS_EXCM | 15
  wsr a3, ps
  mov a4, a1
  addi a5, a1, 120
  addi a5, a5, 120
  rotw 1
2:
  addi a4, a0, 16
  mov a5, a1
  l32i a0, a4, 0
  l32i a1, a4, 4
  l32i a2, a4, 8
  l32i a3, a4, 12
  rotw 1
  bne a0, a1, 2b
  addi a0, a0, -120
  addi a0, a0, -120

  restore sar, CONTEXT_SAR
  restore windowstart, CONTEXT_WINDOWSTART
  restore epc1, CONTEXT_EPC1
  restore exccause, CONTEXT_EXCCAUSE
  restore excsave1, CONTEXT_EXCSAVE1
  // Every level returns as level 5 does, which nothing can be using now.
  restore epc5, CONTEXT_PC
  restore eps5, CONTEXT_PS
  l32i a1, a0, 4
  l32i a2, a0, 8
  l32i a3, a0, 12
  l32i a0, a0, 0
  rfi 5
end handle_event
