// From reset to the bootloader. The messages are those of a chip, because people and tools search for them.
#include "cache.h"
#include "efuse.h"
#include "flash.h"
#include "loader.h"
#include "system.h"

// The low bits of GPIO.STRAP.
enum { STRAP_GPIO46 = 4, STRAP_GPIO0 = 8 };
enum { PRINTS_ALWAYS, PRINTS_IF_GPIO46_LOW, PRINTS_IF_GPIO46_HIGH };
enum { STORE4_SILENCES_ROM = 1, RESET_DEEP_SLEEP = 5 };

// The debug assistant's record of the PC, which outlives a CPU reset.
#define RECORD_ENABLE (*(volatile uint32_t *)0x3f4ce058)
#define RECORDING (*(volatile uint32_t *)0x3f4ce05c)
#define RECORDED_PC (*(volatile uint32_t *)0x3f4ce06c)

void (*user_code_start)(void), (*ets_startup_callback)(void);

void host_refuse_download_mode(void);

void ets_set_user_start(uint32_t address) { user_code_start = (void (*)(void))address; }

bool ets_is_print_boot(void) {
  uint32_t control = ets_efuse_get_uart_print_control();
  if (control == PRINTS_ALWAYS) return true;
  return control == (GPIO.STRAP.word & STRAP_GPIO46 ? PRINTS_IF_GPIO46_HIGH : PRINTS_IF_GPIO46_LOW);
}

static const char *const RESET_NAMES[] = {
    [1] = "POWERON",         [3] = "RTC_SW_SYS_RST",  [5] = "DSLEEP",          [7] = "TG0WDT_SYS_RST",
    [8] = "TG1WDT_SYS_RST",  [9] = "RTCWDT_SYS_RST",  [10] = "INTRUSION_RST",  [11] = "TG0WDT_CPU_RST",
    [12] = "RTC_SW_CPU_RST", [13] = "RTCWDT_CPU_RST", [15] = "BROWN_OUT_RST",  [16] = "RTCWDT_RTC_RST",
    [17] = "TG1WDT_CPU_RST", [18] = "SUPER_WDT_RST",  [19] = "GLITCH_RTC_RST", [20] = "EFUSE_RST",
};

NOINLINE static void release_pads_and_caches(void) {
  Cache_Mask_All();
  RTC_CNTL.PWC.PAD_FORCE_HOLD = 0;
  RTC_CNTL.DIG_ISO.DG_PAD_FORCE_HOLD = 0;
  RTC_CNTL.DIG_ISO.CLR_DG_PAD_AUTOHOLD = 1;
}

NOINLINE static void open_console(void) {
  uint32_t clock = ets_get_apb_freq(), channel = ets_efuse_get_uart_print_channel();
  ets_update_cpu_frequency(clock / 1000000);
  // Twice over, as a check.
  RTC_CNTL.STORE5.word = (clock >> 12) * 0x10001;
  uartAttach(NULL);
  Uart_Init(channel, clock);
  ets_set_printf_channel(channel);
  if (ets_is_print_boot() && !(RTC_CNTL.STORE4.word & STORE4_SILENCES_ROM)) ets_install_uart_printf();
}

NOINLINE static void print_banner(uint32_t reason, uint32_t straps) {
  const char *reason_name = reason < COUNT_OF(RESET_NAMES) ? RESET_NAMES[reason] ?: "N/A" : "unk";
  const char *mode = straps & STRAP_GPIO0    ? "SPI_FAST_FLASH_BOOT"
                     : straps & STRAP_GPIO46 ? "SPI_FLASH_BOOT"
                                             : "DOWNLOAD(USB/UART0/1/SPI)";
  ets_printf("ESP-ROM:esp32s2-rc4-20191025\nBuild:Oct 25 2019\n");
  ets_printf("rst:0x%x (%s),boot:0x%x (%s)\n", reason, reason_name, straps, mode);
  SYSTEM.CPU_PERI_RST_EN.RST_EN_ASSIST_DEBUG = 0;
  SYSTEM.CPU_PERI_CLK_EN.CLK_EN_ASSIST_DEBUG = 1;
  if (RECORDED_PC) ets_printf("Saved PC:0x%08x\n", RECORDED_PC);
  RECORD_ENABLE = RECORDING = 1;
}

void boot_prepare(void) {
  static const uint8_t FATAL_CAUSES[] = {0, 2, 3, 8, 9, 28, 29};
  release_pads_and_caches();
  open_console();
  for (size_t index = 0; index < COUNT_OF(FATAL_CAUSES); index++)
    _xtos_set_exception_handler(FATAL_CAUSES[index], (Handler)report_exception);
}

// The numbers are those that a chip prints.
[[noreturn]] NOINLINE static void give_up(int place) {
  ets_printf("ets_main.c %d \n", place);
  halt();
}

NOINLINE static void load_bootloader(bool is_legacy) {
  if (is_legacy && ets_efuse_legacy_spi_boot_mode_disabled()) give_up(372);
  spi_flash_boot_attach(ets_efuse_get_spiconfig(), false);
  Cache_MMU_Init();
  Cache_Set_Default_Mode();
  Cache_UnMask_Drom0();
  Cache_Resume_ICache(false);
  if (is_legacy ? ets_unpack_flash_code_legacy(IMAGE_OFFSET, (uint32_t *)&user_code_start) : ets_run_flash_bootloader())
    give_up(386);
}

NOINLINE static void enter_download_mode(void) {
  bool is_disabled = ets_efuse_download_modes_disabled();
  if (is_disabled) ets_printf("Download boot modes disabled via efuse\n");
  uart_tx_wait_idle(ets_efuse_get_uart_print_channel());
  if (is_disabled) software_reset();
  else host_refuse_download_mode();
}

int main(void) {
  uint32_t reason = rtc_get_reset_reason(0), straps = GPIO.STRAP.word, wake_stub = 0;
  boot_prepare();
  print_banner(reason, straps);
  if (reason == RESET_DEEP_SLEEP) rtc_boot_control(&wake_stub);
  if (wake_stub) ((void (*)(void))wake_stub)();
  if (!(straps & (STRAP_GPIO0 | STRAP_GPIO46))) enter_download_mode();
  // A wake stub may have said where to go on.
  if (!user_code_start) load_bootloader(!(straps & STRAP_GPIO0));
  if (ets_startup_callback) ets_startup_callback();
  if (!user_code_start) return 0;
  user_code_start();
  ets_printf("user code done\n");
  return 0;
}
