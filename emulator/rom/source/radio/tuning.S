// These routines only set up circuits that the emulator does not have: gains, filters, antennas, the synthesiser and
// the baseband. They return nothing and write to no memory, so they do nothing here.
#include "assembly.h"

.macro without_effect names:vararg
.irp name, \names
routine \name
  entry a1, 16
  retw.n
end \name
.endr
.endm

without_effect rom_disable_agc, rom_enable_agc, rom_phy_disable_cca, rom_phy_enable_cca
without_effect rom_set_loopback_gain, rom_set_cal_rxdc, rom_loopback_mode_en, rom_set_pbus_mem
without_effect rom_write_gain_mem, rom_set_tx_dig_gain, rom_rx_gain_force, rom_set_txclk_en
without_effect rom_set_rxclk_en, rom_spur_reg_write_one_tone, rom_bb_wdg_test_en, rom_bb_bss_cbw40_dig
without_effect rom_cbw2040_cfg, rom_noise_floor_auto_set, rom_set_cca, rom_phy_rx11blr_cfg
without_effect rom_bb_wdt_rst_enable, rom_bb_wdt_int_enable, rom_bb_wdt_timeout_clear, rom_wifi_rifs_mode_en
without_effect rom_phy_chan_filt_set, rom_tx_paon_set, rom_mac_enable_bb, rom_bb_wdg_cfg
without_effect rom_phy_rx_sense_set, rom_phy_ant_init, rom_ant_dft_cfg, rom_ant_wifitx_cfg
without_effect rom_ant_wifirx_cfg, rom_ant_bttx_cfg, rom_ant_btrx_cfg, rom_phy_chan_dump_cfg
without_effect rom_i2c_clk_sel, rom_write_dac_gain2, rom_phy_enable_low_rate, rom_phy_disable_low_rate
without_effect rom_phy_close_pa, rom_set_txcap_reg, rom_phy_set_bbfreq_init, rom_pbus_force_mode
without_effect rom_pbus_debugmode, rom_pbus_workmode, rom_pbus_set_rxgain, rom_pbus_xpd_rx_off
without_effect rom_pbus_xpd_rx_on, rom_pbus_xpd_tx_off, rom_pbus_xpd_tx_on, rom_pbus_set_dco
without_effect rom_restart_cal, rom_write_rfpll_sdm, rom_wait_rfpll_cal_end, rom_phy_freq_correct
without_effect rom_set_rf_freq_offset, rom_rftx_init, rom_wr_rf_freq_mem, rom_freq_i2c_write_set
without_effect rom_freq_i2c_set_wifi_data, rom_write_pll_cap_mem, rom_pll_correct_dcap
