#include "system.h"

enum { PAD_COUNT = 47, RTC_PAD_COUNT = 22, MATRIX_PAD_COUNT = 54, FUNCTION_GPIO = 1, INPUT_BYPASSES_MATRIX = 0x3a };

void gpio_output_set(uint32_t set, uint32_t clear, uint32_t enable, uint32_t disable) {
  GPIO.OUT_W1TS.word = set;
  GPIO.OUT_W1TC.word = clear;
  GPIO.ENABLE_W1TS.word = enable;
  GPIO.ENABLE_W1TC.word = disable;
}

void gpio_output_set_high(uint32_t set, uint32_t clear, uint32_t enable, uint32_t disable) {
  GPIO.OUT1_W1TS.word = set;
  GPIO.OUT1_W1TC.word = clear;
  GPIO.ENABLE1_W1TS.word = enable;
  GPIO.ENABLE1_W1TC.word = disable;
}

uint32_t gpio_input_get(void) { return GPIO.IN.word; }
uint32_t gpio_input_get_high(void) { return GPIO.IN1.word; }

void gpio_output_enable(uint32_t pad) {
  if (pad < 32) GPIO.ENABLE_W1TS.word = 1u << pad;
  else if (pad < MATRIX_PAD_COUNT) GPIO.ENABLE1_W1TS.word = 1u << (pad - 32);
}

void gpio_output_disable(uint32_t pad) {
  if (pad < 32) GPIO.ENABLE_W1TC.word = 1u << pad;
  else if (pad < MATRIX_PAD_COUNT) GPIO.ENABLE1_W1TC.word = 1u << (pad - 32);
}

void gpio_pin_wakeup_enable(uint32_t pad, uint32_t trigger) {
  if (pad >= MATRIX_PAD_COUNT) return;
  GPIO.PINn[pad].INT_TYPE = trigger;
  GPIO.PINn[pad].WAKEUP_ENABLE = 1;
}

void gpio_pin_wakeup_disable(void) {
  for (int pad = 0; pad < MATRIX_PAD_COUNT; pad++) {
    if (!GPIO.PINn[pad].WAKEUP_ENABLE) continue;
    GPIO.PINn[pad].INT_TYPE = 0;
    GPIO.PINn[pad].WAKEUP_ENABLE = 0;
  }
}

void gpio_matrix_in(uint32_t pad, uint32_t signal, bool inverted) {
  WRITE(GPIO.FUNCn_IN_SEL_CFG[signal], .IN_SEL = pad, .IN_INV_SEL = inverted,
        .SIG_IN_SEL = pad != INPUT_BYPASSES_MATRIX);
}

void gpio_matrix_out(uint32_t pad, uint32_t signal, bool inverted, bool enable_inverted) {
  if (pad >= MATRIX_PAD_COUNT) return;
  gpio_output_enable(pad);
  WRITE(GPIO.FUNCn_OUT_SEL_CFG[pad], .OUT_SEL = signal, .OUT_INV_SEL = inverted, .OEN_INV_SEL = enable_inverted);
}

NOINLINE static void change_pad(uint32_t pad, uint32_t mask, uint32_t bits) {
  auto settings = &IO_MUX.GPIO0 + pad;
  if (pad < PAD_COUNT) settings->word = (settings->word & ~mask) | bits;
}

#define PAD(...) BITS(IO_MUX.GPIO0, __VA_ARGS__)
#define PULLS PAD(.FUN_WPU = 1, .FUN_WPD = 1)

void gpio_pad_select_function(uint32_t pad, uint32_t function) {
  change_pad(pad, PAD(.MCU_SEL = 7), PAD(.MCU_SEL = function));
}
void gpio_pad_select_gpio(uint32_t pad) { gpio_pad_select_function(pad, FUNCTION_GPIO); }
void gpio_pad_set_drv(uint32_t pad, uint32_t strength) { change_pad(pad, PAD(.FUN_DRV = 3), PAD(.FUN_DRV = strength)); }
void gpio_pad_pullup(uint32_t pad) { change_pad(pad, PULLS, PAD(.FUN_WPU = 1)); }
void gpio_pad_pulldown(uint32_t pad) { change_pad(pad, PULLS, PAD(.FUN_WPD = 1)); }
void gpio_pad_input_enable(uint32_t pad) { change_pad(pad, 0, PAD(.FUN_IE = 1)); }
void gpio_pad_input_disable(uint32_t pad) { change_pad(pad, PAD(.FUN_IE = 1), 0); }

NOINLINE static void set_hold(uint32_t pad, bool is_held) {
  if (pad >= PAD_COUNT) return;
  volatile unsigned *holds = pad < RTC_PAD_COUNT ? &RTC_CNTL.PAD_HOLD.word : &RTC_CNTL.DIG_PAD_HOLD.word;
  // The digital pads count from GPIO21.
  uint32_t bit = 1u << (pad < RTC_PAD_COUNT ? pad : pad - (RTC_PAD_COUNT - 1));
  *holds = is_held ? *holds | bit : *holds & ~bit;
}

void gpio_pad_hold(uint32_t pad) { set_hold(pad, true); }
void gpio_pad_unhold(uint32_t pad) { set_hold(pad, false); }
