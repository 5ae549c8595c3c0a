// Each routine has a section of its own, so that the linker can place it.
.macro routine name
  .section .text.\name, "ax", @progbits
  .p2align 2
  .global \name
  .type \name, @function
\name:
.endm

.macro end name
  .size \name, . - \name
.endm
