#include "rom.h"

uint32_t g_ticks_per_us = 40;

static inline uint32_t cycle_count(void) {
  uint32_t count;
  __asm__ volatile("rsr %0, ccount" : "=r"(count));
  return count;
}

void ets_delay_us(uint32_t microseconds) {
  uint32_t start = cycle_count(), cycles = microseconds * g_ticks_per_us;
  while (cycle_count() - start < cycles) {}
}

void ets_update_cpu_frequency(uint32_t megahertz) { g_ticks_per_us = megahertz; }
uint32_t ets_get_cpu_frequency(void) { return g_ticks_per_us; }
uint32_t ets_get_xtal_div(void) { return SYSTEM.SYSCLK_CONF.PRE_DIV_CNT + 1; }
