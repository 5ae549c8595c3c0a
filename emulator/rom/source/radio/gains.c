// The codes of the amplifiers' gains. Results are Espressif's.
#include "radio.h"

// The baseband amplifier of the transmitter, in steps of 2 dB.
static const uint16_t TX_CODES[] = {0x100, 0x020, 0x0a0, 0x120, 0x030};
enum { QUARTERS_PER_TX_CODE = 8, PREFERRED_TX_CODE = 2, LAST_TX_CODE = COUNT_OF(TX_CODES) - 1 };
enum { LOWEST_RF_STEP = 1, HIGHEST_RF_STEP = 7 };

// Each of the six low bits switches in 6 dB, and the number above them counts whole decibels.
int rom_get_bbgain_db(int code) {
  int decibels = (uint16_t)code >> 6;
  for (int stage = 0; stage < 6; stage++) decibels += 6 * (code >> stage & 1);
  return (uint8_t)decibels;
}

int rom_index_to_txbbgain(int index) { return TX_CODES[(uint8_t)index <= LAST_TX_CODE ? (uint8_t)index : 0]; }

int rom_txbbgain_to_index(int code) {
  int index = LAST_TX_CODE;
  while (index > 0 && TX_CODES[index] != (uint16_t)code) index--;
  return index;
}

// Quarters of a decibel from this step of the power amplifier to the next.
int rom_get_rf_gain_qdb(int step) {
  static const uint8_t QUARTERS[] = {5, 14, 10, 8, 7, 6};
  return (uint8_t)step < COUNT_OF(QUARTERS) ? QUARTERS[(uint8_t)step] : 5;
}

// Moves the analog gains by at least `*wanted` quarters of a decibel, as far as they go, and leaves the difference.
void rom_correct_rf_ana_gain(int8_t *wanted, uint16_t *rf_code, uint16_t *baseband_code) {
  int rest = *wanted, rf = *rf_code >> 4 & HIGHEST_RF_STEP;
  int baseband = g_phyFuns->txbbgain_to_index(*baseband_code);
  if (rest > 0) {
    for (; baseband < PREFERRED_TX_CODE; baseband++) rest -= QUARTERS_PER_TX_CODE;
    while (rest > 0 && rf < HIGHEST_RF_STEP) rest -= rom_get_rf_gain_qdb(rf++);
    for (; rest > 0 && baseband < LAST_TX_CODE; baseband++) rest -= QUARTERS_PER_TX_CODE;
  } else {
    for (; rest < 0 && baseband > PREFERRED_TX_CODE; baseband--) rest += QUARTERS_PER_TX_CODE;
    while (rest < 0 && rf > LOWEST_RF_STEP) rest += rom_get_rf_gain_qdb(--rf);
    if (rest < 0) {
      rest += baseband * QUARTERS_PER_TX_CODE;
      baseband = 0;
    }
  }
  *wanted = rest;
  *rf_code = rf << 4 | 0xf;
  *baseband_code = g_phyFuns->index_to_txbbgain(baseband);
}

// Lists the receiver's gains a decibel apart: each front-end code with `lengths` baseband gains, and the last with all
// up to `last_code`. Returns the last index.
int rom_gen_rx_gain_table(uint16_t *table, int last_code, const uint8_t *rf_codes, const uint8_t *lengths, int count) {
  enum { LAST_INDEX = 85, FINE_STEPS = 6 };
  static const uint16_t COARSE_CODES[] = {0x000, 0x008, 0x018, 0x098, 0x198};
  int index = 0;
  for (int stage = 0, gain = 0;; index++, gain++) {
    if (stage < count - 1 && gain == lengths[stage]) {
      stage++;
      gain = 0;
    }
    int code = COARSE_CODES[min(gain / FINE_STEPS, COUNT_OF(COARSE_CODES) - 1)] | gain % FINE_STEPS;
    table[index] = rf_codes[stage] << 8 | code;
    if (code == last_code || index == LAST_INDEX) break;
  }
  // The table is read in words.
  if (index % 2 == 0) table[index + 1] = 0;
  return index;
}
