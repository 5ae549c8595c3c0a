// What an SDK would otherwise supply: the vectors, and the way into main().

#define PS_WINDOWS_ON 0x40020 // PS.WOE and PS.UM, with no interrupt masked.
#define LEVEL_1_INTERRUPT 4   // In EXCCAUSE.

// What an interrupt saves on the stack: a0 to a15, then these. The top 16 bytes belong to the interrupted function.
#define SAVED_PC 64
#define SAVED_PS 68
#define SAVED_SAR 72
#define FRAME_SIZE 96

  .section .vectors, "ax"

// The CPU has 64 registers and shows each function a window of 16. When calls nest so deeply that the windows wrap
// round, an overflow handler moves the oldest one to the stack, and an underflow handler later brings it back.
// There is a pair for each size of call: 4, 8 or 12 registers.

  .macro move_four instruction, base, offset, first, second, third, fourth
  \instruction \first, \base, \offset
  \instruction \second, \base, \offset + 4
  \instruction \third, \base, \offset + 8
  \instruction \fourth, \base, \offset + 12
  .endm

vectors:
window_overflow_4:
  move_four s32e, a5, -16, a0, a1, a2, a3
  rfwo

  .org 0x40
window_underflow_4:
  move_four l32e, a5, -16, a0, a1, a2, a3
  rfwu

  .org 0x80
window_overflow_8:
  move_four s32e, a9, -16, a0, a1, a2, a3
  l32e a0, a1, -12
  move_four s32e, a0, -32, a4, a5, a6, a7
  rfwo

  .org 0xc0
window_underflow_8:
  move_four l32e, a9, -16, a0, a1, a2, a3
  l32e a7, a1, -12
  move_four l32e, a7, -32, a4, a5, a6, a7
  rfwu

  .org 0x100
window_overflow_12:
  move_four s32e, a13, -16, a0, a1, a2, a3
  l32e a0, a1, -12
  move_four s32e, a0, -48, a4, a5, a6, a7
  move_four s32e, a0, -32, a8, a9, a10, a11
  rfwo

  .org 0x140
window_underflow_12:
  move_four l32e, a13, -16, a0, a1, a2, a3
  l32e a11, a1, -12
  move_four l32e, a11, -48, a4, a5, a6, a7
  move_four l32e, a11, -32, a8, a9, a10, a11
  rfwu

  .org 0x340
user_exception:
  j interrupt_entry

  .org 0x3c0
crashed:
  waiti 15
  j crashed

  .org 0x400
.Lvectors: .long vectors
.Lps: .long PS_WINDOWS_ON
.Lstack_top: .long stack_top
.Lbss_start: .long bss_start
.Lbss_end: .long bss_end
.Lset_up_clock: .long set_up_clock
.Lmain: .long main
.Lhandle_interrupts: .long handle_interrupts

  .macro each_register instruction
  .irp number, 0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
  \instruction a\number, a1, 4 * \number
  .endr
  .endm

interrupt_entry:
  addi a1, a1, -FRAME_SIZE
  each_register s32i
  rsr a2, epc1
  s32i a2, a1, SAVED_PC
  rsr a2, ps
  s32i a2, a1, SAVED_PS
  rsr a2, sar
  s32i a2, a1, SAVED_SAR
  rsr a2, exccause
  beqi a2, LEVEL_1_INTERRUPT, .Lis_interrupt
  j crashed

.Lis_interrupt:
  l32r a2, .Lps
  addi a2, a2, 1 // Masks priority 1.
  wsr a2, ps
  rsync

  // Touching every window moves the older ones to the stack, where the interrupted code will look for them.
  addi a1, a1, FRAME_SIZE
  .irp distance, 3, 3, 3, 3, 4
  or a12, a12, a12
  rotw \distance
  .endr
  addi a1, a1, -FRAME_SIZE

  movi a0, 0 // Ends the call stack.
  rsr a6, interrupt
  rsr a2, intenable
  and a6, a6, a2
  l32r a2, .Lhandle_interrupts
  callx4 a2

  l32i a2, a1, SAVED_PS
  wsr a2, ps
  l32i a2, a1, SAVED_PC
  wsr a2, epc1
  l32i a2, a1, SAVED_SAR
  wsr a2, sar
  rsync
  each_register l32i
  addi a1, a1, FRAME_SIZE
  rfe

  .global _start
  .p2align 2
_start:
  // Forget the bootloader's windows, and use our own stack and vectors.
  rsr a2, windowbase
  ssl a2
  movi a2, 1
  sll a2, a2
  wsr a2, windowstart
  l32r a2, .Lvectors
  wsr a2, vecbase
  l32r a2, .Lps
  wsr a2, ps
  rsync
  l32r a1, .Lstack_top
  movi a0, 0

  l32r a2, .Lbss_start
  l32r a3, .Lbss_end
.Lclear_bss:
  s32i a0, a2, 0
  addi a2, a2, 4
  bltu a2, a3, .Lclear_bss

  l32r a2, .Lset_up_clock
  callx4 a2
  l32r a2, .Lmain
  callx4 a2
  j crashed

  .global cpu_enable_interrupts
  .p2align 2
cpu_enable_interrupts:
  entry a1, 32
  rsr a3, intenable
  or a3, a3, a2
  wsr a3, intenable
  retw

  .global cpu_wait_for_interrupt
  .p2align 2
cpu_wait_for_interrupt:
  entry a1, 32
  waiti 0
  retw
