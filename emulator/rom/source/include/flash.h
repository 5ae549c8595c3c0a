#pragma once
#include "rom.h"

enum { FLASH_OK, FLASH_ERROR, FLASH_TIMEOUT };

typedef enum {
  MODE_QIO,
  MODE_QOUT,
  MODE_DIO,
  MODE_DOUT,
  MODE_FAST,
  MODE_SLOW,
  MODE_OPI_STR,
  MODE_OPI_DTR,
  MODE_OOUT,
  MODE_OIO_STR,
  MODE_OIO_DTR,
} ReadMode;

typedef struct {
  uint32_t id, size, block_size, sector_size, page_size, status_mask;
} FlashChip;

extern FlashChip *flashchip;
// Dummy cycles that SPI0 and SPI1 add to a read.
extern uint8_t dummy_len_plus[3];

typedef typeof(SPI0) Controller;
static inline Controller *controller(int number) { return number ? &SPI1 : &SPI0; }

void run_command(uint32_t command_bits);
#define RUN(command) run_command(BITS(SPI1.CMD, .command = 1))

int Wait_SPI_Idle(FlashChip *chip);
int SPI_write_enable(FlashChip *chip);
int SPIUnlock(void);
int SPIRead(uint32_t address, uint32_t *data, int32_t size);
int SPIWrite(uint32_t address, const void *data, int32_t size);
int Enable_QMode(FlashChip *chip);
int Disable_QMode(FlashChip *chip);
void SPI_WakeUp(void);
void esp_rom_spi_flash_update_id(void);
void esp_rom_spi_flash_send_resume(void);

void wake_flash(void);
void set_up_read(int number, uint32_t control);
void clear_line_modes(Controller *spi);
void set_line_modes(Controller *spi, ReadMode mode);
void spi_flash_boot_attach(uint32_t pads, bool legacy);
int SPIReadModeCnfig(ReadMode mode, bool disables_unused_quad);
int SPIClkConfig(uint8_t divider, uint8_t number);

void SelectSpiFunction(uint32_t pads);
void SelectSpiQIO(uint8_t wp_pad, uint32_t pads);
void SetSpiDrvs(uint8_t wp_pad, uint32_t pads, const uint8_t *strengths);
void esp_rom_config_pad_power_select(void);
void esp_rom_opiflash_pin_config(void);

void esp_rom_spi_set_op_mode(int number, ReadMode mode);
void esp_rom_opiflash_cache_mode_config(ReadMode mode);
void esp_rom_opiflash_mode_reset(int number);
