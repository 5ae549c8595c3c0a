#include "efuse.h"

bool ets_efuse_usb_module_disabled(void) { return EFUSE.RD_REPEAT_DATA0.DIS_USB; }
bool ets_efuse_usb_use_ext_phy(void) { return EFUSE.RD_REPEAT_DATA0.USB_EXT_PHY_ENABLE; }
bool ets_efuse_usb_force_nopersist(void) { return EFUSE.RD_REPEAT_DATA0.USB_FORCE_NOPERSIST; }
bool ets_efuse_secure_boot_enabled(void) { return EFUSE.RD_REPEAT_DATA2.SECURE_BOOT_EN; }
bool ets_efuse_secure_boot_aggressive_revoke_enabled(void) {
  return EFUSE.RD_REPEAT_DATA2.SECURE_BOOT_AGGRESSIVE_REVOKE;
}

uint32_t ets_efuse_get_flash_delay_us(void) {
  uint32_t setting = EFUSE.RD_REPEAT_DATA2.FLASH_TPUW;
  return setting * (setting == 15 ? 2000 : 1000);
}

bool ets_efuse_download_modes_disabled(void) { return EFUSE.RD_REPEAT_DATA3.DIS_DOWNLOAD_MODE; }
uint32_t ets_efuse_get_uart_print_control(void) { return EFUSE.RD_REPEAT_DATA3.UART_PRINT_CONTROL; }
uint32_t ets_efuse_get_uart_print_channel(void) { return EFUSE.RD_REPEAT_DATA3.UART_PRINT_CHANNEL; }
bool ets_efuse_flash_opi_5pads_power_sel_vddspi(void) { return EFUSE.RD_REPEAT_DATA3.PIN_POWER_SELECTION; }
bool ets_efuse_flash_opi_mode(void) { return EFUSE.RD_REPEAT_DATA3.FLASH_TYPE; }
bool ets_efuse_force_send_resume(void) { return EFUSE.RD_REPEAT_DATA3.FORCE_SEND_RESUME; }

// An odd number of the three bits.
bool ets_efuse_cache_encryption_enabled(void) { return 0b10010110 >> EFUSE.RD_REPEAT_DATA1.SPI_BOOT_CRYPT_CNT & 1; }

bool ets_efuse_security_download_modes_enabled(void) {
  return EFUSE.RD_REPEAT_DATA3.ENABLE_SECURITY_DOWNLOAD && !ets_efuse_download_modes_disabled();
}

bool ets_efuse_usb_download_mode_disabled(void) {
  return EFUSE.RD_REPEAT_DATA3.DIS_USB_DOWNLOAD_MODE || EFUSE.RD_REPEAT_DATA3.ENABLE_SECURITY_DOWNLOAD ||
         ets_efuse_download_modes_disabled() || ets_efuse_usb_module_disabled();
}

bool ets_efuse_legacy_spi_boot_mode_disabled(void) {
  return EFUSE.RD_REPEAT_DATA3.DIS_LEGACY_SPI_BOOT || ets_efuse_secure_boot_enabled() ||
         ets_efuse_cache_encryption_enabled();
}

// Five pads of six bits each. All ones mean the usual pads too, so that a choice can be taken back.
static uint32_t five_pads(uint32_t bits) { return (bits &= 0x3fffffff) == 0x3fffffff ? 0 : bits; }

uint32_t ets_efuse_get_spiconfig(void) {
  return five_pads(EFUSE.RD_MAC_SPI_SYS_1.word >> 16 | EFUSE.RD_MAC_SPI_SYS_2.word << 16);
}

uint32_t ets_efuse_get_opiconfig(void) {
  return five_pads(EFUSE.RD_MAC_SPI_SYS_2.word >> 20 | EFUSE.RD_MAC_SPI_SYS_3.word << 12);
}

uint32_t ets_efuse_get_wp_pad(void) {
  uint32_t pad = EFUSE.RD_MAC_SPI_SYS_2.SPI_PAD_CONFIG_WP;
  return pad || ets_efuse_get_spiconfig() ? pad : NO_PAD;
}
