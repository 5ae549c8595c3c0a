// The radio's arithmetic. Results are Espressif's, down to their width.
#include "radio.h"

enum { CHANNEL_0_MHZ = 2407, CHANNEL_14_MHZ = 2484, CHANNEL_15_MHZ = 2512, CHANNEL_SPACING = 5 };
enum { IS_2_GHZ = 0x80 };

int rom_abs_temp(int value) { return value < 0 ? -value : value; }

int rom_get_data_sat(int value, int high, int low) { return value > high ? high : value < low ? low : value; }

int rom_pow_usr(int base, uint32_t exponent) {
  int product = 1;
  for (; exponent > 0; exponent >>= 1, base *= base)
    if (exponent & 1) product *= base;
  return product;
}

uint32_t rom_phy_byte_to_word(const uint8_t *bytes) {
  uint32_t word;
  memcpy(&word, bytes, sizeof word);
  return word;
}

// Sixteenths of a decibel, for a value with `fraction_bits` bits after the point. Below 2 it follows a straight line.
int rom_linear_to_db(int value, uint8_t fraction_bits) {
  enum { OCTAVE = 48, STEPS = 16 };
  // 48 log2(1 + n / 16)
  static const uint8_t WITHIN_OCTAVE[STEPS] = {0, 4, 8, 12, 16, 19, 22, 25, 28, 31, 34, 36, 39, 41, 44, 46};
  uint32_t eighths = fraction_bits > 3 ? value >> ((fraction_bits - 3) & 31) : value << (3 - fraction_bits);
  int level = eighths < STEPS ? 0 : OCTAVE;
  for (; eighths >= 2 * STEPS; eighths >>= 1) level += OCTAVE;
  return level + WITHIN_OCTAVE[eighths % STEPS];
}

int rom_mhz2ieee(int mhz, int flags) {
  mhz = (uint16_t)mhz;
  if (mhz == CHANNEL_14_MHZ) return 14;
  if (mhz < CHANNEL_14_MHZ) return (uint8_t)((mhz - CHANNEL_0_MHZ) / CHANNEL_SPACING);
  return flags & IS_2_GHZ ? (uint8_t)(15 + (mhz - CHANNEL_15_MHZ) / 20) : 0xff;
}

static int channel_mhz(int channel) {
  return channel == 14 ? CHANNEL_14_MHZ : CHANNEL_0_MHZ + channel * CHANNEL_SPACING;
}

// There is nothing to tune, so only the frequency comes back.
int rom_set_channel_freq(int channel) { return channel_mhz(channel); }

// A straight line between the calibrations of channels 1, 6, 11 and 14.
int rom_set_chan_cal_interp(const int8_t points[4], int channel) {
  static const uint8_t CHANNELS[] = {1, 6, 11, 14};
  channel = (uint8_t)channel;
  if (channel < 1 || channel >= 14) return (uint8_t)points[3];
  int below = (channel - 1) / 5;
  int start = channel_mhz(CHANNELS[below]), span = channel_mhz(CHANNELS[below + 1]) - start;
  return (uint8_t)(points[below] + (points[below + 1] - points[below]) * (channel_mhz(channel) - start) / span);
}

// The synthesiser's divider less 32: a whole byte, then two of fraction. It runs at 4/3 of the carrier.
void rom_rfpll_set_freq(int mhz, int crystal, int offset_khz, uint8_t divider[3]) {
  int reference_khz = crystal == 1 ? 26000 : crystal == 2 ? 24000 : 40000;
  int divisor = 3 * reference_khz;
  int rest = 4 * (mhz * 1000 + offset_khz) - 32 * divisor;
  for (int index = 0; index < 3; index++, rest = rest % divisor * 256) divider[index] = rest / divisor;
}

// Tenths of a megahertz to a multiple of crystal / `parts` that lies within `reach` megahertz, or 0. Lower ones win.
int rom_spur_cal(int mhz, int reach, int crystal_mhz, int parts) {
  if (parts == 0 || crystal_mhz == 0) return 0;
  int below = mhz * parts / crystal_mhz;
  for (int multiple = below; multiple <= below + 1; multiple++) {
    int distance = multiple * crystal_mhz * 10 / parts - mhz * 10;
    if (rom_abs_temp(distance) < reach * 10) return distance;
  }
  return 0;
}

// From the number of an 802.11g rate to its place among the transmit powers.
int rom_wifi_11g_rate_chg(int rate) {
  static const uint8_t PLACES[] = {5, 3, 1, 0, 6, 4, 2, 0};
  uint32_t index = (uint8_t)rate - 8;
  return index < COUNT_OF(PLACES) ? PLACES[index] : 0;
}

void rom_target_power_add_backoff(uint8_t *lowered, const uint8_t *targets, int backoff) {
  enum { RATE_GROUPS = 6, MAX_BACKOFF = 24 };
  for (int group = 0; group < RATE_GROUPS; group++)
    lowered[group] = targets[group] - (backoff > MAX_BACKOFF ? MAX_BACKOFF : backoff);
}

// Averages power errors over 2 ^ `smoothing` calls. Returns a correction of `step` once they are worth one.
int rom_get_pwctrl_correct(int error, int16_t *sum, int smoothing, int step) {
  int threshold = 4 * step << smoothing;
  int total = (int16_t)(*sum + error - (*sum >> smoothing));
  int direction = total >= threshold ? -1 : total <= -threshold;
  *sum = total + direction * threshold;
  return (uint8_t)(direction * step);
}
