#include "efuse.h"
#include "system.h"

enum { OPERATION_READ = 0x5aa5, OPERATION_PROGRAM = 0x5a5a, STATE_IDLE = 1 };
enum { BLOCK_WORDS = 8, BLOCK_SIZE = 32, CHECK_SIZE = 12, MEGAHERTZ = 1000000 };
// The first bits of WR_DIS that guard the keys' purposes and the keys.
enum { GUARD_OF_PURPOSE0 = 8, GUARD_OF_KEY0 = 23 };

void ets_efuse_start(void) {
  SYSTEM.PERIP_CLK_EN0.EFUSE_CLK_EN = 1;
  SYSTEM.PERIP_RST_EN0.EFUSE_RST = 0;
  while (EFUSE.STATUS.STATE != STATE_IDLE) {}
}

// The manual's values. They scale with the clock, from those for 20 MHz and below.
int ets_efuse_set_timing(uint32_t clock) {
  uint32_t doublings = clock == 80 * MEGAHERTZ ? 2 : clock == 40 * MEGAHERTZ;
  if (!doublings && clock != 20 * MEGAHERTZ && clock != 10 * MEGAHERTZ && clock != 5 * MEGAHERTZ) return ETS_FAILED;
  EFUSE.DAC_CONF.DAC_CLK_DIV = 40 << doublings;
  WRITE(EFUSE.WR_TIM_CONF0, .TPGM = 200 << doublings, .TPGM_INACTIVE = doublings + 1, .THP_A = 1);
  WRITE(EFUSE.WR_TIM_CONF1, .PWR_ON_NUM = 0x2880 << doublings, .TSUP_A = 1);
  EFUSE.WR_TIM_CONF2.PWR_OFF_NUM = 64 << doublings;
  EFUSE.RD_TIM_CONF.TSUR_A = EFUSE.RD_TIM_CONF.THR_A = 1;
  EFUSE.RD_TIM_CONF.TRD = doublings + 1;
  return ETS_OK;
}

NOINLINE static int run(uint32_t operation, uint32_t command) {
  if (ets_efuse_set_timing(ets_get_apb_freq())) return ETS_FAILED;
  while (EFUSE.STATUS.STATE != STATE_IDLE) {}
  EFUSE.CONF.word = operation;
  EFUSE.CMD.word = command;
  while (EFUSE.CMD.READ_CMD || EFUSE.CMD.PGM_CMD) {}
  return ETS_OK;
}

int ets_efuse_read(void) { return run(OPERATION_READ, BITS(EFUSE.CMD, .READ_CMD = 1)); }

void ets_efuse_clear_program_registers(void) {
  for (int index = 0; index < BLOCK_WORDS; index++) EFUSE.PGM_DATAn[index].word = 0;
  for (int index = 0; index < CHECK_SIZE / 4; index++) EFUSE.PGM_CHECK_VALUEn[index].word = 0;
}

int ets_efuse_program(uint32_t block) {
  if (run(OPERATION_PROGRAM, BITS(EFUSE.CMD, .PGM_CMD = 1, .BLK_NUM = block))) return ETS_FAILED;
  ets_efuse_clear_program_registers();
  return ets_efuse_read();
}

// In GF(256) with the polynomial 0x11D.
static uint8_t multiply(uint32_t a, uint32_t b) {
  uint32_t product = 0;
  for (; b; b >>= 1, a = a << 1 ^ (a & 0x80 ? 0x11d : 0)) product ^= b & 1 ? a : 0;
  return product;
}

// RS(44, 32): the remainder of the data by the generator, whose roots are the first twelve powers of 2.
void ets_efuse_rs_calculate(const uint8_t *data, uint8_t *check) {
  uint8_t generator[CHECK_SIZE + 1] = {1}, remainder[CHECK_SIZE + 1] = {};
  for (uint32_t degree = 1, root = 1; degree <= CHECK_SIZE; degree++, root = multiply(root, 2)) {
    for (int index = degree; index > 0; index--) generator[index] ^= multiply(generator[index - 1], root);
  }
  for (int position = 0; position < BLOCK_SIZE; position++) {
    uint8_t factor = data[position] ^ remainder[0];
    for (int index = 0; index < CHECK_SIZE; index++)
      remainder[index] = remainder[index + 1] ^ multiply(generator[index + 1], factor);
  }
  memcpy(check, remainder, CHECK_SIZE);
}

volatile unsigned *ets_efuse_get_read_register_address(uint32_t block) {
  if (block < 2) return block ? &EFUSE.RD_MAC_SPI_SYS_0.word : &EFUSE.RD_REPEAT_DATA0.word;
  return block < BLOCK_COUNT ? &EFUSE.RD_SYS_PART1_DATA0.word + (block - 2) * BLOCK_WORDS : NULL;
}

static bool is_key(uint32_t block) { return block >= BLOCK_KEY0 && block < BLOCK_COUNT; }

// The purposes are consecutive nibbles of block 0, counted here from the start of RD_WR_DIS.
static uint32_t purpose_bit(uint32_t block) { return 88 + 4 * (block - BLOCK_KEY0); }

uint32_t ets_efuse_get_key_purpose(uint32_t block) {
  uint32_t bit = purpose_bit(block);
  return is_key(block) ? (&EFUSE.RD_WR_DIS.word)[bit / 32] >> bit % 32 & 15 : PURPOSE_COUNT;
}

bool ets_efuse_find_purpose(uint32_t purpose, uint32_t *found) {
  for (uint32_t block = BLOCK_KEY0; block < BLOCK_COUNT; block++) {
    if (ets_efuse_get_key_purpose(block) != purpose) continue;
    if (found) *found = block;
    return true;
  }
  return false;
}

static uint32_t write_guards(uint32_t block) {
  return (1 << GUARD_OF_PURPOSE0 | 1 << GUARD_OF_KEY0) << (block - BLOCK_KEY0);
}

bool ets_efuse_key_block_unused(uint32_t block) {
  if (ets_efuse_get_key_purpose(block) != PURPOSE_USER) return false;
  uint32_t burned =
      (EFUSE.RD_WR_DIS.word & write_guards(block)) | (EFUSE.RD_REPEAT_DATA0.RD_DIS >> (block - BLOCK_KEY0) & 1);
  for (int index = 0; index < BLOCK_WORDS; index++) burned |= ets_efuse_get_read_register_address(block)[index];
  return !burned;
}

uint32_t ets_efuse_find_unused_key_block(void) {
  uint32_t block = BLOCK_KEY0;
  while (block < BLOCK_COUNT && !ets_efuse_key_block_unused(block)) block++;
  return block;
}

uint32_t ets_efuse_count_unused_key_blocks(void) {
  uint32_t count = 0;
  for (uint32_t block = BLOCK_KEY0; block < BLOCK_COUNT; block++) count += ets_efuse_key_block_unused(block);
  return count;
}

int burn_settings(uint32_t word, uint32_t bits) {
  ets_efuse_clear_program_registers();
  EFUSE.PGM_DATAn[word].word = bits;
  return ets_efuse_program(0);
}

// Burns the purpose and the key, then protects both from writing.
int ets_efuse_write_key(uint32_t block, uint32_t purpose, const void *key, size_t size) {
  uint32_t words[BLOCK_WORDS] = {}, check[CHECK_SIZE / 4], bit = purpose_bit(block);
  if (size > BLOCK_SIZE || !ets_efuse_key_block_unused(block) || burn_settings(bit / 32, purpose << bit % 32))
    return ETS_FAILED;
  memcpy(words, key, size);
  ets_efuse_rs_calculate((uint8_t *)words, (uint8_t *)check);
  for (int index = 0; index < BLOCK_WORDS; index++) EFUSE.PGM_DATAn[index].word = words[index];
  for (int index = 0; index < CHECK_SIZE / 4; index++) EFUSE.PGM_CHECK_VALUEn[index].word = check[index];
  return ets_efuse_program(block) ?: burn_settings(0, write_guards(block));
}
