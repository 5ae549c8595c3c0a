// The bus to the analog registers: PLLs, regulators and the radio's front end.
#include "rom.h"

enum { FIRST_BLOCK = 0x61 };

// The bit of ANA_CONFIG that connects a block for reading, or 0.
uint32_t rom_get_i2c_read_mask(uint8_t block) {
  static const uint8_t BIT_OF_BLOCK[] = {22, 11, 9, 8, 16, 17, 10, 15, 0, 13, 12, 0, 14};
  uint32_t index = block - FIRST_BLOCK;
  return index < COUNT_OF(BIT_OF_BLOCK) && BIT_OF_BLOCK[index] ? 1u << BIT_OF_BLOCK[index] : 0;
}

NOINLINE static uint8_t transact(uint8_t block, uint8_t host, uint8_t address, uint8_t data, bool is_write) {
  auto control = &ANALOG_I2C.HOSTn_CTRL[host];
  WRITE(*control, .BLOCK = block, .REGISTER = address, .DATA = data, .WRITE = is_write);
  while (control->BUSY) {}
  return control->DATA;
}

uint8_t rom_chip_i2c_readReg(uint8_t block, uint8_t host, uint8_t address) {
  ANALOG_I2C.ANA_CONFIG.word = ~rom_get_i2c_read_mask(block);
  return transact(block, host, address, 0, false);
}

void rom_chip_i2c_writeReg(uint8_t block, uint8_t host, uint8_t address, uint8_t data) {
  transact(block, host, address, data, true);
}

uint8_t rom_i2c_readReg(uint8_t block, uint8_t host, uint8_t address) {
  return rom_chip_i2c_readReg(block, host, address);
}

void rom_i2c_writeReg(uint8_t block, uint8_t host, uint8_t address, uint8_t data) {
  rom_chip_i2c_writeReg(block, host, address, data);
}

static uint32_t field_mask(uint8_t high, uint8_t low) { return (2u << high) - (1u << low); }

uint8_t rom_i2c_readReg_Mask(uint8_t block, uint8_t host, uint8_t address, uint8_t high, uint8_t low) {
  return (rom_chip_i2c_readReg(block, host, address) & field_mask(high, low)) >> low;
}

// A value that is too wide spills into the bits above the field.
void rom_i2c_writeReg_Mask(uint8_t block, uint8_t host, uint8_t address, uint8_t high, uint8_t low, uint8_t value) {
  uint8_t others = rom_chip_i2c_readReg(block, host, address) & ~field_mask(high, low);
  rom_chip_i2c_writeReg(block, host, address, others | value << low);
}
