/* One binary for two machines: these are RAM on QEMU's de212 core, and ROM and RAM on the ESP32-S2. */
MEMORY {
  CODE : ORIGIN = 0x40000000, LENGTH = 0x20000
  DATA : ORIGIN = 0x3ffe0000, LENGTH = 0x20000
}
INCLUDE common/sections.ld
