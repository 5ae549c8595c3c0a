// Calibrations. The emulator's radio always measures the same, so each gives at once what Espressif's search ends with.
#include "radio.h"

enum { MIDDLE_OFFSET = 256, HIGHEST_OFFSET = 511, FLAT_POWER = 8192 };

static void fill(uint16_t *values, int count, uint16_t value) {
  while (count-- > 0) *values++ = value;
}

// The transmitter's comparators never flip, so the I and Q offsets of both its stages run to the top.
void rom_txdc_cal_v70(uint16_t offsets[4]) { fill(offsets, 4, HIGHEST_OFFSET); }

// The same, for each of the five baseband gains.
void rom_txdc_cal_init(uint16_t offsets[5][4]) { fill(*offsets, 5 * 4, HIGHEST_OFFSET); }

// The receiver has no offset: its first stage stays as it is, and its second is centred.
void rom_pbus_rx_dco_cal(int, uint16_t offsets[4]) { fill(offsets + 2, 2, MIDDLE_OFFSET); }

void rom_dc_iq_est(int, int, int32_t i_q_and_power[3]) { memset(i_q_and_power, 0, 3 * sizeof *i_q_and_power); }

// I and Q are balanced, in gain and in phase.
void rom_rxiq_get_mis(int, int8_t errors[2]) { errors[0] = errors[1] = 0; }
void rom_rxiq_cover_mg_mp(int, int8_t *gain, int8_t *phase) { *gain = *phase = 0; }
void rom_rfcal_rxiq(int, int, int, int8_t errors[2]) { errors[0] = errors[1] = 0; }
int rom_get_rfcal_rxiq_data(void) { return 0; }
void rom_txiq_cover(int, int, int8_t errors[2]) { errors[0] = errors[1] = 0; }

int rom_txtone_linear_pwr(void) { return FLAT_POWER; }
void rom_txiq_get_mis_pwr(int, int, int, int16_t *first, int16_t *second) { *first = *second = FLAT_POWER; }

// Returns the correction as its register would hold it.
int rom_txiq_set_reg(int correction, int is_gain) {
  int limit = is_gain ? 15 : 31;
  return (uint8_t)rom_get_data_sat(correction, limit, -limit);
}

int rom_rxiq_set_reg(int correction, int is_gain) { return rom_txiq_set_reg(correction, is_gain); }

// No setting of the three matching capacitors gives more power than the first.
void rom_rfcal_txcap(int, int, int, uint8_t capacitors[3]) { memset(capacitors, 0, 3); }

// The power detector reads the same at any attenuation, so the search for each target ends at the highest.
void rom_rfcal_pwrctrl(int, const uint8_t *, int count, int base, int8_t *attenuations) {
  enum { HIGHEST_ATTENUATION = 100 };
  memset(attenuations, HIGHEST_ATTENUATION - base, (uint8_t)count);
}

// Every target can be met, so none is lowered.
int rom_tx_pwr_backoff(const uint8_t *, uint8_t *backoff) { return *backoff = 0; }

// PHY libraries put their own reading of the power detector in the table.
int rom_get_power_db(int offset) {
  enum { FRACTION_BITS = 3 };
  int16_t signal, reference;
  g_phyFuns->get_fm_sar_dout(&signal, &reference);
  return (int16_t)(offset + rom_linear_to_db(signal, FRACTION_BITS) - rom_linear_to_db(reference, FRACTION_BITS));
}

// The same in eighths of a decibel.
int rom_meas_tone_pwr_db(int, int, int offset) { return (rom_get_power_db(offset) + 1) / 2; }

// The analog registers that the hardware rewrites on a change of channel, once for Wi-Fi and once for Bluetooth.
void rom_freq_get_i2c_data(uint8_t *hosts, uint8_t *blocks, uint8_t *registers, uint8_t *wifi_sources,
                           uint8_t *wifi_values, uint8_t *bt_sources, uint8_t *bt_values, int count, uint8_t *flags) {
  enum { HOST = 1, RFPLL = 0x62, DIVIDER = 0x63, RFRX = 0x64, LIVE_ROW = 8, LIVE_BIT = 0x40 };
  static const struct {
    uint8_t block, address, source, value;
  } ROWS[] = {{DIVIDER, 0, 15, 0}, {RFPLL, 1, 16, 0},   {RFPLL, 2, 17, 0},   {DIVIDER, 0, 0, 7},
              {DIVIDER, 3, 22, 0}, {DIVIDER, 5, 20, 0}, {DIVIDER, 4, 21, 0}, {DIVIDER, 0, 1, 23},
              {RFPLL, 11, 2, 0},   {RFRX, 4, 24, 0},    {RFRX, 7, 25, 0}};
  for (uint32_t n = 0; n < min((uint8_t)count, COUNT_OF(ROWS)); n++) {
    hosts[n] = HOST;
    blocks[n] = ROWS[n].block;
    registers[n] = ROWS[n].address;
    wifi_sources[n] = bt_sources[n] = ROWS[n].source;
    uint8_t value = n == LIVE_ROW ? rom_i2c_readReg(RFPLL, HOST, ROWS[n].address) | LIVE_BIT : ROWS[n].value;
    wifi_values[n] = bt_values[n] = value;
    flags[n] = n == 0;
  }
}
