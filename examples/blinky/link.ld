/* Everything is in RAM. The two regions are different parts of it, seen from the instruction bus and the data bus. */
MEMORY {
  code (rx) : ORIGIN = 0x40024000, LENGTH = 48K
  data (rw) : ORIGIN = 0x3ffc0000, LENGTH = 64K
}

ENTRY(_start)

SECTIONS {
  /* An instruction can only load a literal that comes before it. */
  .text : { *(.vectors) . = ALIGN(4); *(.literal .literal.* .*.literal) *(.text .text.*) } > code
  .data : { *(.rodata .rodata.* .data .data.*) } > data
  .bss : ALIGN(4) { bss_start = .; *(.bss .bss.* COMMON) . = ALIGN(4); bss_end = .; } > data
  /DISCARD/ : { *(.comment .eh_frame) }
}

stack_top = ORIGIN(data) + LENGTH(data);
