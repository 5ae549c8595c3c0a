#pragma once
#include "rom.h"

enum { BLOCK_KEY0 = 4, BLOCK_COUNT = 11 };
enum {
  PURPOSE_USER,
  PURPOSE_HMAC_DOWN_JTAG = 6,
  PURPOSE_HMAC_DOWN_DS,
  PURPOSE_HMAC_UP,
  PURPOSE_BOOT_DIGEST0,
  PURPOSE_COUNT = 12
};
// For a pad that the eFuses do not name.
enum { NO_PAD = 0x3f };

bool ets_efuse_find_purpose(uint32_t purpose, uint32_t *block);
volatile unsigned *ets_efuse_get_read_register_address(uint32_t block);
// Sets bits in a word of block 0, counted from RD_WR_DIS.
int burn_settings(uint32_t word, uint32_t bits);

bool ets_efuse_secure_boot_aggressive_revoke_enabled(void);
uint32_t ets_efuse_get_spiconfig(void);
uint32_t ets_efuse_get_opiconfig(void);
uint32_t ets_efuse_get_wp_pad(void);
uint32_t ets_efuse_get_uart_print_control(void);
uint32_t ets_efuse_get_uart_print_channel(void);
uint32_t ets_efuse_get_flash_delay_us(void);
bool ets_efuse_download_modes_disabled(void);
bool ets_efuse_legacy_spi_boot_mode_disabled(void);
bool ets_efuse_secure_boot_enabled(void);
bool ets_efuse_cache_encryption_enabled(void);
bool ets_efuse_flash_opi_mode(void);
bool ets_efuse_flash_opi_5pads_power_sel_vddspi(void);
bool ets_efuse_force_send_resume(void);
bool ets_efuse_usb_use_ext_phy(void);
bool ets_efuse_usb_force_nopersist(void);
