// Transactions of any shape, which PSRAM and octal flash need.
#include "flash.h"

enum { SELECT_CS0 = 1, SELECT_CS1 = 2, RESET_ENABLE = 0x66, RESET = 0x99 };

// Lengths are in bits.
typedef struct {
  uint16_t command, command_length;
  const uint32_t *address;
  uint32_t address_length;
  const uint32_t *sent;
  uint32_t sent_length;
  void *received;
  uint32_t received_length, dummy_cycles;
} Transaction;

void esp_rom_spi_reset_rw_mode(int number) {
  Controller *spi = controller(number);
  clear_line_modes(spi);
  spi->USER.word &= ~BITS(spi->USER, .FWRITE_DUAL = 1, .FWRITE_QUAD = 1, .FWRITE_DIO = 1, .FWRITE_QIO = 1);
}

void esp_rom_spi_set_op_mode(int number, ReadMode mode) {
  Controller *spi = controller(number);
  uint32_t double_rate =
      spi->DDR.word | BITS(spi->DDR, .SPI_FMEM_DDR_EN = 1, .SPI_FMEM_DDR_CMD_DIS = mode == MODE_OIO_DTR);
  esp_rom_spi_reset_rw_mode(number);
  set_line_modes(spi, mode);
  spi->USER.word |= BITS(spi->USER, .FWRITE_QIO = mode == MODE_QIO, .FWRITE_QUAD = mode == MODE_QOUT,
                         .FWRITE_DIO = mode == MODE_DIO, .FWRITE_DUAL = mode == MODE_DOUT);
  if (mode == MODE_OPI_DTR || mode == MODE_OIO_DTR) spi->DDR.word = double_rate;
}

void esp_rom_spi_set_dtr_swap_mode(int number, bool swaps_written, bool swaps_read) {
  controller(number)->DDR.SPI_FMEM_DDR_WDAT_SWP = swaps_written;
  controller(number)->DDR.SPI_FMEM_DDR_RDAT_SWP = swaps_read;
}

static uint32_t less_one(uint32_t length) { return length ? length - 1 : 0; }

void esp_rom_spi_cmd_config(int number, const Transaction *transaction) {
  Controller *spi = controller(number);
  spi->USER.USR_COMMAND = transaction->command_length > 0;
  spi->USER2.USR_COMMAND_BITLEN = less_one(transaction->command_length);
  if (transaction->command_length) spi->USER2.USR_COMMAND_VALUE = transaction->command;
  spi->USER.USR_ADDR = transaction->address_length > 0;
  spi->USER1.USR_ADDR_BITLEN = less_one(transaction->address_length);
  if (transaction->address_length) spi->ADDR.word = *transaction->address;
  spi->USER.USR_MOSI = transaction->sent_length > 0;
  spi->MOSI_DLEN.word = less_one(transaction->sent_length);
  for (uint32_t index = 0; transaction->sent && index * 32 < transaction->sent_length; index++)
    spi->Wn[index].word = transaction->sent[index];
  spi->USER.USR_MISO = transaction->received_length > 0;
  spi->MISO_DLEN.word = less_one(transaction->received_length);
  spi->USER.USR_DUMMY = transaction->dummy_cycles > 0;
  spi->USER1.USR_DUMMY_CYCLELEN = less_one(transaction->dummy_cycles);
}

NOINLINE static void select_chips(Controller *spi, uint32_t chips) {
  spi->MISC.CS0_DIS = !(chips & SELECT_CS0);
  spi->MISC.CS1_DIS = !(chips & SELECT_CS1);
}

void esp_rom_spi_cmd_start(int number, uint8_t *received, uint16_t size, uint8_t chips, bool changes_flash) {
  Controller *spi = controller(number);
  select_chips(spi, chips);
  WRITE(spi->CMD, .USR = 1, .FLASH_PE = changes_flash);
  while (spi->CMD.USR) {}
  for (int index = 0; received && index < size; index++) received[index] = spi->Wn[index / 4].word >> index % 4 * 8;
  select_chips(spi, SELECT_CS0);
}

void esp_rom_opiflash_exec_cmd(int number, ReadMode mode, uint32_t command, int command_length, uint32_t address,
                               int address_length, int dummy_cycles, const void *sent, int sent_length, void *received,
                               int received_length, uint32_t chips, bool changes_flash) {
  Controller *spi = controller(number);
  uint32_t control = spi->CTRL.word, user = spi->USER.word, user1 = spi->USER1.word, user2 = spi->USER2.word;
  esp_rom_spi_set_op_mode(number, mode);
  esp_rom_spi_cmd_config(number, &(Transaction){command, command_length, &address, address_length, sent, sent_length,
                                                received, received_length, dummy_cycles});
  esp_rom_spi_cmd_start(number, received, received_length / 8, chips, changes_flash);
  spi->CTRL.word = control, spi->USER.word = user, spi->USER1.word = user1, spi->USER2.word = user2;
}

// An octal command is followed by its complement.
NOINLINE static void send_command(int number, ReadMode mode, uint8_t command) {
  bool is_octal = mode == MODE_OPI_STR || mode == MODE_OPI_DTR;
  esp_rom_opiflash_exec_cmd(number, mode, is_octal ? command | (uint8_t)~command << 8 : command, is_octal ? 16 : 8, 0,
                            0, 0, NULL, 0, NULL, 0, SELECT_CS0, false);
}

void esp_rom_opiflash_soft_reset(int number, ReadMode mode) {
  send_command(number, mode, RESET_ENABLE);
  send_command(number, mode, RESET);
}

// Holds the lines low for as long as any continuous read takes to see its mode bits.
void esp_rom_opiflash_exit_continuous_read_mode(int number) {
  esp_rom_opiflash_exec_cmd(number, MODE_OPI_STR, 0, 16, 0, 24, 0, &(uint32_t){0}, 24, NULL, 0, SELECT_CS0, false);
}

// Whatever mode the chip is in, one of these reaches it.
void esp_rom_opiflash_mode_reset(int number) {
  esp_rom_opiflash_exit_continuous_read_mode(number);
  esp_rom_opiflash_soft_reset(number, MODE_OPI_STR);
  esp_rom_opiflash_soft_reset(number, MODE_OPI_DTR);
  esp_rom_spi_set_op_mode(number, MODE_FAST);
  esp_rom_opiflash_soft_reset(number, MODE_FAST);
}

// Reads with four address bytes.
void esp_rom_opiflash_cache_mode_config(ReadMode mode) {
  static const struct {
    uint16_t command, dummy_cycles;
  } READS[] = {
      [MODE_FAST] = {0x0c, 9}, [MODE_OPI_STR] = {0x13ec, 20}, [MODE_OPI_DTR] = {0x11ee, 40},
      [MODE_OOUT] = {0x7c, 8}, [MODE_OIO_STR] = {0xcc, 16},   [MODE_OIO_DTR] = {0xfd, 32},
  };
  SPI0.CACHE_FCTRL.CACHE_USR_CMD_4BYTE = mode != MODE_FAST;
  SPI0.USER.USR_MOSI = 0;
  SPI0.USER.word |= BITS(SPI0.USER, .USR_MISO = 1, .USR_DUMMY = 1, .USR_ADDR = 1);
  if (mode >= COUNT_OF(READS) || !READS[mode].command) return;
  SPI0.USER1.USR_ADDR_BITLEN = 31;
  SPI0.USER1.USR_DUMMY_CYCLELEN = READS[mode].dummy_cycles + dummy_len_plus[0] - 1;
  SPI0.USER2.USR_COMMAND_VALUE = READS[mode].command;
  SPI0.USER2.USR_COMMAND_BITLEN = READS[mode].command > 0xff ? 15 : 7;
  if (mode == MODE_OPI_DTR) SPI0.DDR.SPI_FMEM_VAR_DUMMY = SPI0.SPI_SMEM_DDR.SPI_SMEM_VAR_DUMMY = 1;
}

// One step of a script that sets a chip's status registers.
typedef struct {
  uint8_t read_size : 4, write_size : 2, only_compares : 1, is_last : 1;
  uint8_t read_command, unused, write_command;
  uint16_t steps_if_different, wanted;
} ScriptStep;

// Returns how many steps to go on by, or 0 at the end.
uint16_t SPI_Common_Command(const ScriptStep *step) {
  uint32_t size = step->read_size, status = 0, wanted = step->wanted;
  if (size < 1 || size > 2 || (!step->only_compares && step->write_size != size)) return 1;
  Wait_SPI_Idle(flashchip);
  esp_rom_opiflash_exec_cmd(1, MODE_SLOW, step->read_command, 8, 0, 0, dummy_len_plus[1], NULL, 0, &status, size * 8,
                            SELECT_CS0, false);
  if (status != wanted && !step->only_compares)
    esp_rom_opiflash_exec_cmd(1, MODE_SLOW, step->write_command, 8, 0, 0, 0, &wanted, size * 8, NULL, 0, SELECT_CS0,
                              false);
  return step->is_last ? 0 : status != wanted && step->only_compares ? step->steps_if_different : 1;
}
