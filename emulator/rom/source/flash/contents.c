// Erasing, writing and reading the flash, through SPI1.
#include "flash.h"

enum { PROGRAM_SIZE = 32, READ_SIZE = 16, ADDRESS_BITS = 24 };

NOINLINE static int erase(FlashChip *chip, uint32_t command_bits, uint32_t address) {
  Wait_SPI_Idle(chip);
  SPI1.ADDR.word = address & ((1 << ADDRESS_BITS) - 1);
  run_command(command_bits);
  return Wait_SPI_Idle(chip);
}

int SPI_block_erase(FlashChip *chip, uint32_t address) { return erase(chip, BITS(SPI1.CMD, .FLASH_BE = 1), address); }

int SPI_sector_erase(FlashChip *chip, uint32_t address) {
  return address % 0x1000 ? FLASH_ERROR : erase(chip, BITS(SPI1.CMD, .FLASH_SE = 1), address);
}

int SPI_chip_erase(FlashChip *chip) {
  Wait_SPI_Idle(chip);
  RUN(FLASH_CE);
  return Wait_SPI_Idle(chip);
}

NOINLINE static void prepare_to_write(void) {
  SPI1.USER.USR_DUMMY = 0;
  SPI1.USER1.USR_ADDR_BITLEN = ADDRESS_BITS - 1;
}

int SPIEraseChip(void) { return SPI_write_enable(flashchip) ?: SPI_chip_erase(flashchip); }

int SPIEraseBlock(uint32_t block) {
  prepare_to_write();
  if (block >= flashchip->size / flashchip->block_size) return FLASH_ERROR;
  return SPI_write_enable(flashchip) ?: SPI_block_erase(flashchip, block * flashchip->block_size);
}

int SPIEraseSector(uint32_t sector) {
  prepare_to_write();
  if (sector >= flashchip->size / flashchip->sector_size) return FLASH_ERROR;
  return SPI_write_enable(flashchip) ?: SPI_sector_erase(flashchip, sector * flashchip->sector_size);
}

int SPIEraseArea(uint32_t address, uint32_t size) {
  uint32_t end = address + size, sector = flashchip->sector_size, block = flashchip->block_size;
  SPIReadModeCnfig(MODE_SLOW, true);
  if (end > flashchip->size || address % sector || SPIUnlock()) return FLASH_ERROR;
  while (address < end) {
    bool is_whole_block = address % block == 0 && end - address >= block;
    if (is_whole_block ? SPIEraseBlock(address / block) : SPIEraseSector(address / sector)) return FLASH_ERROR;
    address += is_whole_block ? block : sector;
  }
  return FLASH_OK;
}

int SPI_page_program(FlashChip *chip, uint32_t address, const uint32_t *data, int32_t size) {
  if (size % 4 || address % chip->page_size + size > chip->page_size) return FLASH_ERROR;
  Wait_SPI_Idle(chip);
  for (uint32_t part; size > 0; address += part, size -= part) {
    part = min(size, PROGRAM_SIZE);
    SPI_write_enable(chip);
    SPI1.ADDR.word = (address & ((1 << ADDRESS_BITS) - 1)) | part << ADDRESS_BITS;
    for (uint32_t index = 0; index < part / 4; index++) SPI1.Wn[index].word = *data++;
    RUN(FLASH_PP);
    Wait_SPI_Idle(chip);
  }
  return FLASH_OK;
}

int SPIWrite(uint32_t address, const void *data, int32_t size) {
  prepare_to_write();
  if (address + size > flashchip->size) return FLASH_ERROR;
  for (uint32_t part; size > 0; address += part, data += part, size -= part) {
    part = min(size, flashchip->page_size - address % flashchip->page_size);
    if (SPI_page_program(flashchip, address, data, part)) return FLASH_ERROR;
  }
  return FLASH_OK;
}

// With the read command that SPI1 is set up for. It stores whole words.
int SPI_read_data(FlashChip *chip, uint32_t address, uint32_t *data, int32_t size) {
  if (address + size > chip->size) return FLASH_ERROR;
  for (; size > 0; address += READ_SIZE, size -= READ_SIZE) {
    SPI1.MISO_DLEN.word = READ_SIZE * 8 - 1;
    SPI1.ADDR.word = address;
    RUN(USR);
    for (uint32_t index = 0; index * 4 < min(size, READ_SIZE); index++) *data++ = SPI1.Wn[index].word;
  }
  return FLASH_OK;
}

int SPIRead(uint32_t address, uint32_t *data, int32_t size) {
  Wait_SPI_Idle(flashchip);
  set_up_read(1, SPI1.CTRL.word);
  SPI1.USER2.USR_COMMAND_BITLEN = 7;
  return SPI_read_data(flashchip, address, data, size);
}
