// The clocks and read modes of SPI0, which the caches read through, and of SPI1.
#include "efuse.h"
#include "flash.h"

enum { BOOT_DIVIDER = 4, CACHE_BURST_BITS = 256 };

#define LINES(...) BITS(SPI0.CTRL, __VA_ARGS__)
#define FAST(...) LINES(.FASTRD_MODE = 1, __VA_ARGS__)
#define OCTAL(...) FAST(.FDOUT_OCT = 1, .FDIN_OCT = 1, __VA_ARGS__)

void clear_line_modes(Controller *spi) {
  spi->DDR.word = 0;
  spi->CTRL.word &= ~OCTAL(.FADDR_OCT = 1, .FCMD_OCT = 1, .FCMD_QUAD = 1, .FCMD_DUAL = 1, .FREAD_DUAL = 1,
                           .FREAD_QUAD = 1, .FREAD_DIO = 1, .FREAD_QIO = 1);
}

void set_line_modes(Controller *spi, ReadMode mode) {
  uint32_t lines = mode == MODE_SLOW || mode > MODE_OIO_DTR
                       ? 0
                       : FAST(.FREAD_QIO = mode == MODE_QIO, .FREAD_QUAD = mode == MODE_QOUT,
                              .FREAD_DIO = mode == MODE_DIO, .FREAD_DUAL = mode == MODE_DOUT);
  if (lines && mode >= MODE_OPI_STR) lines = OCTAL(.FADDR_OCT = mode != MODE_OOUT, .FCMD_OCT = mode <= MODE_OPI_DTR);
  spi->CTRL.word |= lines;
}

NOINLINE static ReadMode mode_of(uint32_t control) {
  typeof_unqual(SPI0.CTRL) lines = {control};
  if (!lines.FASTRD_MODE) return MODE_SLOW;
  if (lines.FREAD_QIO) return MODE_QIO;
  return lines.FREAD_DIO ? MODE_DIO : lines.FREAD_QUAD ? MODE_QOUT : lines.FREAD_DUAL ? MODE_DOUT : MODE_FAST;
}

// Gives a controller the command and the phases of the mode in a value of CTRL.
void set_up_read(int number, uint32_t control) {
  static const struct {
    uint8_t command, dummy_cycles;
  } READS[] = {
      [MODE_QIO] = {0xeb, 6},  [MODE_QOUT] = {0x6b, 8}, [MODE_DIO] = {0xbb, 4},
      [MODE_DOUT] = {0x3b, 8}, [MODE_FAST] = {0x0b, 8}, [MODE_SLOW] = {0x03, 0},
  };
  Controller *spi = controller(number);
  ReadMode mode = mode_of(control);
  uint32_t dummy_cycles = READS[mode].dummy_cycles + dummy_len_plus[number];
  spi->USER.USR_MOSI = 0;
  spi->USER.word |= BITS(spi->USER, .USR_MISO = 1, .USR_ADDR = 1);
  spi->USER.USR_DUMMY = dummy_cycles > 0;
  if (dummy_cycles > 0) spi->USER1.USR_DUMMY_CYCLELEN = dummy_cycles - 1;
  spi->USER1.USR_ADDR_BITLEN = 23;
  spi->USER2.USR_COMMAND_VALUE = READS[mode].command;
}

void spi_cache_mode_switch(uint32_t control) { set_up_read(0, control); }

NOINLINE static int set_read_mode(ReadMode mode) {
  clear_line_modes(&SPI0);
  clear_line_modes(&SPI1);
  if (mode >= MODE_OPI_STR) {
    esp_rom_spi_set_op_mode(0, mode);
    esp_rom_spi_set_op_mode(1, mode);
    esp_rom_opiflash_cache_mode_config(mode);
    return FLASH_OK;
  }
  set_line_modes(&SPI0, mode);
  set_line_modes(&SPI1, mode);
  set_up_read(0, SPI0.CTRL.word);
  return FLASH_OK;
}

// Tells the chip too.
int SPIReadModeCnfig(ReadMode mode, bool disables_unused_quad) {
  clear_line_modes(&SPI1);
  if (mode <= MODE_QOUT) Enable_QMode(flashchip);
  else if (disables_unused_quad && mode <= MODE_SLOW) Disable_QMode(flashchip);
  return set_read_mode(mode);
}

int SPIMasterReadModeCnfig(ReadMode mode) { return Wait_SPI_Idle(flashchip) ?: set_read_mode(mode); }

NOINLINE static void set_divider(Controller *spi, uint32_t divider) {
  if (divider > 1) WRITE(spi->CLOCK, .CLKCNT_N = divider - 1, .CLKCNT_H = divider / 2 - 1, .CLKCNT_L = divider - 1);
  else WRITE(spi->CLOCK, .CLK_EQU_SYSCLK = 1);
}

// No clock of this chip needs an extra dummy cycle.
void spi_dummy_len_fix(uint8_t number, uint8_t) { dummy_len_plus[number] = 0; }

int SPIClkConfig(uint8_t divider, uint8_t number) {
  Wait_SPI_Idle(flashchip);
  set_divider(controller(number), divider);
  spi_dummy_len_fix(number != 0, divider);
  return FLASH_OK;
}

void spi_common_set_flash_cs_timing(void) {
  for (int number = 0; number < 2; number++) {
    Controller *spi = controller(number);
    spi->USER.word |= BITS(spi->USER, .CS_HOLD = 1, .CS_SETUP = 1);
    spi->CTRL2.CS_HOLD_TIME = 2;
    spi->CTRL2.CS_SETUP_TIME = 1;
  }
  SPI0.SPI_SMEM_AC.word |= BITS(SPI0.SPI_SMEM_AC, .SPI_SMEM_CS_HOLD = 1, .SPI_SMEM_CS_SETUP = 1);
  SPI0.SPI_SMEM_AC.SPI_SMEM_CS_HOLD_TIME = 2;
  SPI0.SPI_SMEM_AC.SPI_SMEM_CS_SETUP_TIME = 1;
}

void SPI_init(ReadMode mode, uint8_t divider) {
  SYSTEM.PERIP_CLK_EN0.SPI01_CLK_EN = 1;
  SYSTEM.PERIP_RST_EN0.SPI01_RST = 1;
  SYSTEM.PERIP_RST_EN0.SPI01_RST = 0;
  SPI0.MISC.CS0_DIS = 0;
  SPI0.MISC.CS1_DIS = 1;
  spi_common_set_flash_cs_timing();
  set_divider(&SPI0, divider);
  set_divider(&SPI1, divider);
  WRITE(SPI0.CTRL, .WP_REG = 1);
  WRITE(SPI1.CTRL, .WP_REG = 1, .RESANDRES = 1);
  SPI0.MISO_DLEN.word = SPI0.MOSI_DLEN.word = CACHE_BURST_BITS - 1;
  SPI0.USER2.USR_COMMAND_BITLEN = 7;
  dummy_len_plus[0] = dummy_len_plus[1] = 0;
  set_read_mode(mode);
  SPI0.CACHE_FCTRL.word |= BITS(SPI0.CACHE_FCTRL, .CACHE_REQ_EN = 1, .CACHE_FLASH_USR_CMD = 1);
}

void spi_flash_boot_attach(uint32_t pads, bool) {
  esp_rom_config_pad_power_select();
  if (ets_efuse_flash_opi_mode()) esp_rom_opiflash_pin_config();
  else SelectSpiFunction(pads);
  SPI_init(MODE_SLOW, BOOT_DIVIDER);
}

void wake_flash(void) {
  if (ets_efuse_flash_opi_mode()) esp_rom_opiflash_mode_reset(1);
  else SPI_WakeUp();
}

void spi_flash_attach(uint32_t pads, bool legacy) {
  spi_flash_boot_attach(pads, legacy);
  wake_flash();
}
