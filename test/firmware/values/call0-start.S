// Starts `main` of a program from GCC for the lx106, which has no register windows.
  .section .vectors, "ax"
  .align 4
.Lstack: .long _stack_top
  .global _start
_start:
  l32r a1, .Lstack
  call0 main
1:
  j 1b
