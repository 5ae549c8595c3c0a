/* Included after a script has defined the CODE and DATA memories. */
ENTRY(_start)
SECTIONS {
  .text : {
    *(.vectors)
    . = ALIGN(4);
    *(.literal .literal.* .*.literal)
    *(.text .text.*)
  } > CODE
  .data : { _data_start = .; *(.data .data.* .rodata .rodata.*) } > DATA
  .bss : { *(.bss .bss.* COMMON) . = ALIGN(4); _data_end = .; } > DATA
  _stack_top = ORIGIN(DATA) + LENGTH(DATA) - 16;
}
