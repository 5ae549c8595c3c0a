// Resets, and what RTC memory keeps through deep sleep.
#include "system.h"

enum { WATCHDOG_KEY = 0x50d83aa1, STAGE_RESETS_RTC = 4, LAST_FAST_MEMORY_WORD = 0x7ff };

void halt(void) {
  for (;;) {}
}

uint32_t rtc_get_reset_reason(int cpu) {
  return cpu == 0 ? RTC_CNTL.RESET_STATE.RESET_CAUSE_PROCPU : cpu == 1 ? RTC_CNTL.RESET_STATE.RESET_CAUSE_APPCPU : 0;
}

// Espressif's ROM looks here, where the ESP32 had its wake-up cause. SDKs read SLP_WAKEUP_CAUSE themselves.
uint32_t rtc_get_wakeup_cause(void) { return RTC_CNTL.RESET_STATE.word & 0x7fff; }

void rtc_select_apb_bridge(bool selected) { RTC_CNTL.STATE0.APB2RTC_BRIDGE_SEL = selected; }

uint32_t cacl_rtc_memory_crc(uint32_t first_word, uint32_t length) {
  SYSTEM.RTC_FASTMEM_CONFIG.RTC_MEM_CRC_ADDR = first_word;
  SYSTEM.RTC_FASTMEM_CONFIG.RTC_MEM_CRC_LEN = length;
  SYSTEM.RTC_FASTMEM_CONFIG.RTC_MEM_CRC_START = 1;
  while (!SYSTEM.RTC_FASTMEM_CONFIG.RTC_MEM_CRC_FINISH) {}
  SYSTEM.RTC_FASTMEM_CONFIG.RTC_MEM_CRC_START = 0;
  return SYSTEM.RTC_FASTMEM_CRC.word;
}

void set_rtc_memory_crc(void) { RTC_CNTL.STORE7.word = cacl_rtc_memory_crc(0, LAST_FAST_MEMORY_WORD); }

// Gives the wake stub, once, if RTC fast memory is as it was before the sleep. Otherwise gives 0.
void rtc_boot_control(uint32_t *entry) {
  uint32_t stub = RTC_CNTL.STORE6.word;
  *entry = 0;
  if (!stub) return;
  if (cacl_rtc_memory_crc(0, LAST_FAST_MEMORY_WORD) == RTC_CNTL.STORE7.word) *entry = stub;
  RTC_CNTL.STORE6.word = 0;
}

void software_reset(void) { RTC_CNTL.OPTIONS0.SW_SYS_RST = 1; }

void software_reset_cpu(int cpu) {
  if (cpu == 0) RTC_CNTL.OPTIONS0.SW_PROCPU_RST = 1;
  else RTC_CNTL.OPTIONS0.SW_APPCPU_RST = 1;
}

void ets_wdt_reset_cpu(void) {
  RTC_CNTL.WDTWPROTECT.word = WATCHDOG_KEY;
  RTC_CNTL.WDTCONFIG0.WDT_STG0 = STAGE_RESETS_RTC;
  RTC_CNTL.WDTCONFIG0.WDT_CHIP_RESET_EN = 1;
  RTC_CNTL.WDTCONFIG1.word = 0;
  RTC_CNTL.WDTFEED.WDT_FEED = 1;
  RTC_CNTL.WDTCONFIG0.WDT_EN = 1;
}

void disable_default_watchdog(void) {
  RTC_CNTL.WDTCONFIG0.WDT_FLASHBOOT_MOD_EN = 0;
  TIMG0.WDTCONFIG0.WDT_FLASHBOOT_MOD_EN = 0;
}
