// The flash chip's identity and status registers, reached through SPI1.
#include "flash.h"

enum { STATUS_BUSY = 1, STATUS_WRITABLE = 2, STATUS_ALL_PROTECTED = 0x1c, STATUS_QUAD = 0x200 };
enum { READ_STATUS = 0x05, READ_STATUS_HIGH = 0x35, SUSPEND = 0x75, RESUME = 0x7a };

FlashChip SPI_flashchip_data = {0x1540ef, 0x200000, 0x10000, 0x1000, 0x100, 0xffff};
FlashChip *flashchip = &SPI_flashchip_data;
uint8_t dummy_len_plus[3];
void (*spi_flash_check_suspend_cb)(void);

NOINLINE void run_command(uint32_t command_bits) {
  SPI1.CMD.word = command_bits;
  while (SPI1.CMD.word) {}
}

int SPIParamCfg(uint32_t id, uint32_t size, uint32_t block_size, uint32_t sector_size, uint32_t page_size,
                uint32_t status_mask) {
  *flashchip = (FlashChip){id, size, block_size, sector_size, page_size, status_mask};
  return FLASH_OK;
}

void spi_flash_set_check_suspend_cb(void (*callback)(void)) { spi_flash_check_suspend_cb = callback; }

int SPI_user_command_read(uint32_t *answer, uint8_t command) {
  uint32_t control = SPI1.CTRL.word, user = SPI1.USER.word, user1 = SPI1.USER1.word, user2 = SPI1.USER2.word;
  uint32_t dummy_cycles = dummy_len_plus[1];
  SPI1.CTRL.word = control & BITS(SPI1.CTRL, .WP_REG = 1);
  SPI1.MISO_DLEN.word = 7;
  WRITE(SPI1.USER, .USR_COMMAND = 1, .USR_MISO = 1, .USR_DUMMY = dummy_cycles > 0);
  if (dummy_cycles > 0) WRITE(SPI1.USER1, .USR_DUMMY_CYCLELEN = dummy_cycles - 1);
  WRITE(SPI1.USER2, .USR_COMMAND_VALUE = command, .USR_COMMAND_BITLEN = 7);
  SPI1.W0.word = 0;
  RUN(USR);
  *answer = SPI1.W0.word & 0xff;
  SPI1.CTRL.word = control, SPI1.USER.word = user, SPI1.USER1.word = user1, SPI1.USER2.word = user2;
  return FLASH_OK;
}

// Waits until the chip is not busy.
int SPI_read_status(FlashChip *chip, uint32_t *status) {
  do {
    if (spi_flash_check_suspend_cb) spi_flash_check_suspend_cb();
    if (dummy_len_plus[1]) {
      SPI_user_command_read(status, READ_STATUS);
    } else {
      SPI1.USER.USR_DUMMY = 0;
      SPI1.RD_STATUS.word = 0;
      RUN(FLASH_RDSR);
      *status = SPI1.RD_STATUS.word & chip->status_mask;
    }
  } while (*status & STATUS_BUSY);
  return FLASH_OK;
}

int Wait_SPI_Idle(FlashChip *chip) {
  uint32_t status;
  while (SPI1.FSM.ST || SPI0.FSM.ST) {}
  return SPI_read_status(chip, &status);
}

int SPI_Wait_Idle(FlashChip *chip) { return Wait_SPI_Idle(chip); }

// In bits 15:8.
int SPI_read_status_high(FlashChip *chip, uint32_t *status) {
  Wait_SPI_Idle(chip);
  SPI_user_command_read(status, READ_STATUS_HIGH);
  *status <<= 8;
  return FLASH_OK;
}

int SPI_write_enable(FlashChip *chip) {
  uint32_t status;
  Wait_SPI_Idle(chip);
  do {
    RUN(FLASH_WREN);
    SPI_read_status(chip, &status);
  } while (!(status & STATUS_WRITABLE));
  return FLASH_OK;
}

int SPI_write_status(FlashChip *chip, uint32_t status) {
  Wait_SPI_Idle(chip);
  SPI1.RD_STATUS.word = status;
  RUN(FLASH_WRSR);
  return Wait_SPI_Idle(chip);
}

NOINLINE static uint32_t whole_status(FlashChip *chip) {
  uint32_t low, high;
  SPI_read_status(chip, &low);
  SPI_read_status_high(chip, &high);
  return low | high;
}

NOINLINE static int write_whole_status(FlashChip *chip, uint32_t status) {
  SPI1.CTRL.WRSR_2B = 1;
  SPI_write_enable(chip);
  return SPI_write_status(chip, status);
}

NOINLINE static int set_quad(FlashChip *chip, uint32_t quad_bit) {
  uint32_t status = whole_status(chip);
  return (status & STATUS_QUAD) == quad_bit ? FLASH_OK : write_whole_status(chip, status ^ STATUS_QUAD);
}

int Enable_QMode(FlashChip *chip) { return set_quad(chip, STATUS_QUAD); }
int Disable_QMode(FlashChip *chip) { return set_quad(chip, 0); }
int SPIUnlock(void) { return write_whole_status(flashchip, whole_status(flashchip) & STATUS_QUAD); }
int SPILock(void) {
  return write_whole_status(flashchip, (whole_status(flashchip) & STATUS_QUAD) | STATUS_ALL_PROTECTED);
}

void SPI_WakeUp(void) { RUN(FLASH_RES); }

uint32_t get_id(void) {
  SPI1.USER.USR_DUMMY = 0;
  SPI1.W0.word = 0;
  RUN(FLASH_RDID);
  return __builtin_bswap32(SPI1.W0.word) >> 8;
}

void esp_rom_spi_flash_update_id(void) { flashchip->id = get_id(); }

void esp_rom_spi_flash_auto_wait_idle(bool is_on) {
  SPI1.DDR.SPI_FMEM_DDR_EN = 0;
  SPI1.FLASH_WAITI_CTRL.WAITI_CMD = READ_STATUS;
  SPI1.FLASH_WAITI_CTRL.WAITI_EN = is_on;
}

void esp_rom_spi_flash_auto_sus_res(bool is_on) {
  SPI1.FLASH_SUS_CTRL.FLASH_PES_COMMAND = SUSPEND;
  SPI1.FLASH_SUS_CTRL.FLASH_PER_COMMAND = RESUME;
  if (is_on) esp_rom_spi_flash_auto_wait_idle(true);
  SPI1.MISC.AUTO_PER = is_on;
  SPI1.FLASH_SUS_CTRL.FLASH_PES_EN = is_on;
}

void esp_rom_spi_flash_send_resume(void) {
  uint32_t waiting = SPI1.FLASH_WAITI_CTRL.word;
  esp_rom_spi_flash_auto_wait_idle(true);
  SPI1.MISC.AUTO_PER = 0;
  SPI1.FLASH_SUS_CMD.FLASH_PER = 1;
  while (SPI1.FLASH_SUS_CMD.FLASH_PER) {}
  SPI1.FLASH_WAITI_CTRL.word = waiting;
}
