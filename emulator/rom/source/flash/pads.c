// A configuration word is 0 for the usual pads, or has six bits each for CLK, Q, D, CS and HD.
#include "efuse.h"
#include "flash.h"
#include "system.h"

typedef enum { CLK, Q, D, CS, HD, WP, DQS, D4, D5, D6, D7, LINE_COUNT } Line;
// The ESP32's second set of pads, which this chip lacks.
enum { USUAL_PADS, HSPI_PADS };
enum { FUNCTION_FLASH = 0, STRENGTH_IS_GIVEN = 8 };

static const struct {
  uint8_t pad, signal;
} LINES[LINE_COUNT] = {
    [CLK] = {30, 4},  [Q] = {31, 0},  [D] = {32, 1},  [CS] = {29, 5}, [HD] = {27, 2},  [WP] = {28, 3},
    [DQS] = {37, 11}, [D4] = {33, 7}, [D5] = {34, 8}, [D6] = {35, 9}, [D7] = {36, 10},
};

// The flash is reached through the GPIO matrix.
bool sig_matrix;

static uint32_t pad_at(uint32_t pads, int position) { return pads >> 6 * position & 0x3f; }

NOINLINE static uint32_t pad_of(Line line, uint32_t pads, uint32_t wp_pad) {
  return pads == USUAL_PADS ? LINES[line].pad : line == WP ? wp_pad : pad_at(pads, line);
}

NOINLINE static void wake_pad(uint32_t pad) {
  gpio_pad_pullup(pad);
  gpio_pad_unhold(pad);
}

NOINLINE static void route(Line line, uint32_t pad) {
  if (line != CLK && line != CS) {
    gpio_matrix_in(pad, LINES[line].signal, false);
    gpio_pad_input_enable(pad);
  }
  gpio_matrix_out(pad, LINES[line].signal, false, false);
}

NOINLINE static void release_usual_pads(Line first, Line last) {
  for (Line line = first; line <= last; line++) {
    gpio_output_disable(LINES[line].pad);
    gpio_pad_select_gpio(LINES[line].pad);
  }
}

// HD and WP are only pulled up, until SelectSpiQIO.
void SelectSpiFunction(uint32_t pads) {
  pads = pads ?: ets_efuse_get_spiconfig();
  if (pads == HSPI_PADS) return;
  release_usual_pads(pads == USUAL_PADS ? HD : CLK, WP);
  gpio_pad_set_drv(pad_of(CLK, pads, 0), 1);
  for (Line line = CLK; line <= (pads == USUAL_PADS ? WP : HD); line++) {
    uint32_t pad = pad_of(line, pads, 0);
    wake_pad(pad);
    if (pads != USUAL_PADS) gpio_pad_select_gpio(pad);
    if (line >= HD) continue;
    if (line == Q || line == D) gpio_pad_input_enable(pad);
    if (pads == USUAL_PADS) gpio_pad_select_function(pad, FUNCTION_FLASH);
    else route(line, pad);
  }
  if (pads != USUAL_PADS) sig_matrix = true;
}

void SelectSpiQIO(uint8_t wp_pad, uint32_t pads) {
  if (pads == USUAL_PADS) {
    gpio_pad_select_function(LINES[HD].pad, FUNCTION_FLASH);
    gpio_pad_select_function(LINES[WP].pad, FUNCTION_FLASH);
  } else if (pads != HSPI_PADS) {
    wake_pad(wp_pad);
    gpio_pad_select_gpio(wp_pad);
    route(WP, wp_pad);
    route(HD, pad_at(pads, HD));
  }
}

// A nibble for each line.
void SetSpiDrvs(uint8_t wp_pad, uint32_t pads, const uint8_t *strengths) {
  for (Line line = CLK; line <= WP && pads != HSPI_PADS; line++) {
    uint32_t strength = strengths[line / 2] >> line % 2 * 4;
    if (strength & STRENGTH_IS_GIVEN) gpio_pad_set_drv(pad_of(line, pads, wp_pad), strength);
  }
}

void esp_rom_config_pad_power_select(void) {
  IO_MUX.PIN_CTRL.PAD_POWER_CTRL = ets_efuse_flash_opi_5pads_power_sel_vddspi();
}

void esp_rom_opiflash_pin_config(void) {
  uint32_t pads = ets_efuse_get_spiconfig(), octal_pads = ets_efuse_get_opiconfig();
  for (Line line = CLK; line < LINE_COUNT; line++) {
    uint32_t pad = line <= WP   ? pad_of(line, pads, ets_efuse_get_wp_pad())
                   : octal_pads ? pad_at(octal_pads, line - DQS)
                                : LINES[line].pad;
    route(line, pad);
    gpio_pad_select_gpio(pad);
    gpio_pad_input_enable(pad);
    wake_pad(pad);
  }
}
