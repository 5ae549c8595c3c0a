// Starts `main` on an ESP32-S2 or on QEMU's de212 core, from a reset or from a loader.

  .section .vectors, "ax"
vectors:
#include "windows.h"

// A program that includes this file can put code at these vectors.
#ifdef AT_EXCEPTION
  .org 0x1c0
  AT_LEVEL_3
  .org 0x240
  AT_LEVEL_5
  .org 0x340
  AT_EXCEPTION
#endif

  // Where the ESP32-S2 starts when these vectors stand in for its ROM.
  .org 0x400
  j _start
  .align 4
.Lvectors: .long vectors
.Lstack: .long _stack_top - 64
.Lwindows_on: .long 0x40020
.Lmain: .long main

  .global _start
_start:
  movi a0, 0
  wsr a0, windowbase
  movi a0, 1
  wsr a0, windowstart
  rsync
  movi a0, 0
  l32r a1, .Lstack
  addi a2, a1, 64
  s32e a2, a1, -12
  l32r a2, .Lvectors
  wsr a2, vecbase
  l32r a2, .Lwindows_on
  wsr a2, ps
  rsync
  l32r a8, .Lmain
  callx8 a8

  // SIMCALL makes QEMU exit, and does nothing on the chip.
  movi a2, 1
  movi a3, 0
  .byte 0x00, 0x51, 0x00
1:
  waiti 15
  j 1b

  // Writes to standard output under QEMU: void host_write(const void *data, unsigned length)
  .align 4
  .global host_write
host_write:
  entry a1, 32
  mov a4, a2
  mov a5, a3
  movi a2, 4
  movi a3, 1
  .byte 0x00, 0x51, 0x00
  retw
