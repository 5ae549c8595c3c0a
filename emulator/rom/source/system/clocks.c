#include "system.h"

enum { SOURCE_CRYSTAL, SOURCE_PLL, SOURCE_RC_FAST };
enum { MEGAHERTZ = 1000000 };

uint32_t g_ticks_per_us = 40;

void ets_delay_us(uint32_t microseconds) {
  uint32_t start = READ_SPECIAL(ccount), cycles = microseconds * g_ticks_per_us;
  while (READ_SPECIAL(ccount) - start < cycles) {}
}

void ets_update_cpu_frequency(uint32_t megahertz) { g_ticks_per_us = megahertz; }
uint32_t ets_get_cpu_frequency(void) { return g_ticks_per_us; }

uint32_t ets_get_xtal_freq(void) { return SYSTEM.SYSCLK_CONF.CLK_XTAL_FREQ * MEGAHERTZ; }
uint32_t ets_get_xtal_div(void) { return SYSTEM.SYSCLK_CONF.CLK_DIV_EN ? SYSTEM.SYSCLK_CONF.PRE_DIV_CNT + 1 : 1; }
void ets_set_xtal_div(int divider) { SYSTEM.SYSCLK_CONF.PRE_DIV_CNT = divider - 1; }

uint32_t ets_get_apb_freq(void) {
  uint32_t source = SYSTEM.SYSCLK_CONF.SOC_CLK_SEL;
  if (source == SOURCE_CRYSTAL) return ets_get_xtal_freq() / ets_get_xtal_div();
  return source == SOURCE_RC_FAST ? 8 * MEGAHERTZ : 80 * MEGAHERTZ;
}
