// PHY libraries call the radio's routines through this table, and replace some of its slots.
#include "assembly.h"

  .section .data.g_phyFuns_instance, "aw", @progbits
  .p2align 2
  .global g_phyFuns_instance
g_phyFuns_instance:
  .long rom_disable_agc, rom_enable_agc, rom_phy_disable_cca, rom_phy_enable_cca, rom_pow_usr
  .long rom_gen_rx_gain_table, rom_set_loopback_gain, rom_set_cal_rxdc, rom_loopback_mode_en, rom_get_data_sat
  .long rom_set_pbus_mem, rom_write_gain_mem, rom_get_bbgain_db, rom_set_tx_dig_gain, rom_rx_gain_force
  .long rom_set_txclk_en, rom_set_rxclk_en, rom_start_tx_tone_step, rom_start_tx_tone, rom_stop_tx_tone
  .long rom_spur_reg_write_one_tone, rom_spur_cal, rom_bb_wdg_test_en, rom_mhz2ieee, rom_bb_bss_cbw40_dig
  .long rom_cbw2040_cfg, rom_noise_floor_auto_set, rom_set_cca, rom_phy_get_noisefloor, rom_check_noise_floor
  .long rom_set_noise_floor, rom_read_hw_noisefloor, rom_phy_rx11blr_cfg, rom_bb_wdt_rst_enable
  .long rom_bb_wdt_int_enable, rom_bb_wdt_timeout_clear, rom_bb_wdt_get_status, rom_wifi_rifs_mode_en
  .long rom_phy_chan_filt_set, rom_phy_get_tx_rate, rom_phy_byte_to_word, rom_tx_paon_set, rom_mac_enable_bb
  .long rom_bb_wdg_cfg, rom_phy_get_rx_freq, rom_set_xpd_sar, rom_phy_rx_sense_set, rom_phy_ant_init
  .long rom_ant_dft_cfg, rom_ant_wifitx_cfg, rom_ant_wifirx_cfg, rom_ant_bttx_cfg, rom_ant_btrx_cfg
  .long rom_phy_chan_dump_cfg, rom_i2c_clk_sel, rom_write_dac_gain2, rom_phy_enable_low_rate
  .long rom_phy_disable_low_rate, rom_phy_close_pa, rom_txbbgain_to_index, rom_index_to_txbbgain
  .long rom_txdc_cal_init, rom_txdc_cal_v70, rom_txcal_work_mode, rom_txiq_set_reg, rom_read_sar_dout
  .long rom_get_fm_sar_dout, rom_txtone_linear_pwr, rom_txiq_get_mis_pwr, rom_txiq_cover, rom_abs_temp
  .long rom_iq_est_enable, rom_iq_est_disable, rom_dc_iq_est, rom_pbus_rx_dco_cal, rom_rxiq_get_mis
  .long rom_rxiq_set_reg, rom_rxiq_cover_mg_mp, rom_rfcal_rxiq, rom_get_rfcal_rxiq_data
  .long rom_set_chan_cal_interp, rom_set_txcap_reg, rom_rfcal_txcap, rom_linear_to_db, rom_get_power_db
  .long rom_meas_tone_pwr_db, rom_tx_pwr_backoff, rom_rfcal_pwrctrl, rom_wifi_11g_rate_chg
  .long rom_target_power_add_backoff, rom_get_rf_gain_qdb, rom_correct_rf_ana_gain, rom_phy_set_bbfreq_init
  .long rom_get_sar_dout, rom_get_pwctrl_correct, rom_get_i2c_read_mask, rom_chip_i2c_readReg, rom_i2c_readReg
  .long rom_chip_i2c_writeReg, rom_i2c_writeReg, rom_i2c_readReg_Mask, rom_i2c_writeReg_Mask
  .long rom_pbus_force_mode, rom_pbus_rd_addr, rom_pbus_rd_shift, rom_pbus_force_test, rom_pbus_rd
  .long rom_pbus_debugmode, rom_pbus_workmode, rom_pbus_set_rxgain, rom_pbus_xpd_rx_off, rom_pbus_xpd_rx_on
  .long rom_pbus_xpd_tx_off, rom_pbus_xpd_tx_on, rom_pbus_set_dco, rom_restart_cal, rom_write_rfpll_sdm
  .long rom_wait_rfpll_cal_end, rom_rfpll_set_freq, rom_set_channel_freq, rom_phy_freq_correct
  .long rom_set_rf_freq_offset, rom_rftx_init, rom_wr_rf_freq_mem, rom_freq_i2c_write_set
  .long rom_freq_i2c_set_wifi_data, rom_write_pll_cap_mem, rom_pll_correct_dcap, rom_freq_get_i2c_data
end g_phyFuns_instance

  .section .data.g_phyFuns, "aw", @progbits
  .p2align 2
  .global g_phyFuns
g_phyFuns:
  .long g_phyFuns_instance
end g_phyFuns
