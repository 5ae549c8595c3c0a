/* An ESP32-S2 program that runs from RAM. */
MEMORY {
  CODE : ORIGIN = 0x40024000, LENGTH = 0x2c000
  DATA : ORIGIN = 0x3ffe0000, LENGTH = 0x20000
}
INCLUDE common/sections.ld
