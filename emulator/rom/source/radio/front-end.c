// The switches and readings of the radio that firmware can observe.
#include "radio.h"

enum { FIRST_TONE = 1, SECOND_TONE = 2 };
// Quarters of a decibel above one milliwatt. Registers hold the low ten bits.
enum { LOWEST_FLOOR = -392, HIGHEST_FLOOR = -352, FLOOR_BIAS = 1024 };

void rom_pbus_force_test(int stage, int index, int value) {
  WRITE(RADIO_FE.PBUS_CTRL, .STAGE = stage, .INDEX = index, .VALUE = value, .START = 1);
  RADIO_FE.PBUS_CTRL.START = 0;
}

// The bus reads back as fields of nine bits, three to a word. Stages 1 to 4 have their first value apart.
static int readback_place(uint8_t stage, uint8_t index) {
  static const uint8_t PLACES[][2] = {{1, 1}, {5, 0}, {3, 4}, {7, 8}, {10, 6}, {9, 9}};
  return PLACES[min(stage, COUNT_OF(PLACES) - 1)][index == 1];
}

volatile const unsigned *rom_pbus_rd_addr(int stage, int index) {
  enum { TO_PERIBUS2 = 0x60000000 - 0x3f400000 };
  return (volatile void *)&RADIO_FE.PBUS_READn[readback_place(stage, index) / 3] + TO_PERIBUS2;
}

int rom_pbus_rd_shift(int stage, int index) { return readback_place(stage, index) % 3 * 9; }

int rom_pbus_rd(int stage, int index) {
  return *rom_pbus_rd_addr(stage, index) >> rom_pbus_rd_shift(stage, index) & 0x1ff;
}

void rom_start_tx_tone_step(int is_on) { RADIO_FE.TONE.ENABLE = is_on; }

void rom_start_tx_tone(int is_on) { rom_start_tx_tone_step(is_on); }

void rom_stop_tx_tone(int which) {
  if (which != SECOND_TONE) rom_start_tx_tone_step(false);
}

void rom_txcal_work_mode(void) { rom_stop_tx_tone(FIRST_TONE); }

void rom_iq_est_enable(void) { RADIO_FE.IQ_ESTIMATE.START = 1; }

void rom_iq_est_disable(void) { RADIO_FE.IQ_ESTIMATE.START = 0; }

static int plausible_floor(int level) { return rom_get_data_sat(level, HIGHEST_FLOOR, LOWEST_FLOOR); }

int rom_phy_get_noisefloor(void) { return plausible_floor(RADIO_BB.NOISE_FLOOR.LEVEL - FLOOR_BIAS); }

int rom_check_noise_floor(void) { return rom_phy_get_noisefloor(); }

void rom_set_noise_floor(int level) { RADIO_BB.NOISE_CONF.ASSUMED = plausible_floor((int16_t)level); }

int rom_read_hw_noisefloor(void) { return RADIO_BB.NOISE_CONF.ASSUMED - FLOOR_BIAS; }

// The baseband never hangs.
int rom_bb_wdt_get_status(void) { return 0; }

void rom_set_xpd_sar(int is_on) { SENS.SAR_POWER_XPD_SAR.FORCE_XPD_SAR = is_on ? 3 : 0; }

PhyFunctions *phy_get_romfuncs(void) { return g_phyFuns; }
