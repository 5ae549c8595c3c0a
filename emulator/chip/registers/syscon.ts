import { register, repeat, rw, stored, WORD, type Block } from '../declare';

export const SYSCON_REGISTERS = {
  SYSCLK_CONF: register(0x00, 'Clock switches for test use', {
    CLK_320M_EN: stored.rw(10),
    CLK_EN: stored.rw(11),
    RST_TICK_CNT: stored.rw(12),
  }),
  TICK_CONF: register(0x04, 'REF_TICK dividers', {
    XTAL_TICK_NUM: rw([7, 0], 'Divider less one, from the crystal', { reset: 39 }),
    CK8M_TICK_NUM: rw([15, 8], 'Divider less one, while the CPU runs from the 8 MHz oscillator', { reset: 7 }),
    TICK_ENABLE: rw(16, 'REF_TICK runs', { reset: 1 }),
  }),
  CLK_OUT_EN: register(0x08, 'Clocks offered to the clock output pins', {
    CLK20_OEN: stored.rw(0, { reset: 1 }),
    CLK22_OEN: stored.rw(1, { reset: 1 }),
    CLK44_OEN: stored.rw(2, { reset: 1 }),
    CLK_BB_OEN: stored.rw(3, { reset: 1 }),
    CLK80_OEN: stored.rw(4, { reset: 1 }),
    CLK160_OEN: stored.rw(5, { reset: 1 }),
    CLK_320M_OEN: stored.rw(6, { reset: 1 }),
    CLK_ADC_INF_OEN: stored.rw(7, { reset: 1 }),
    CLK_DAC_CPU_OEN: stored.rw(8, { reset: 1 }),
    CLK40X_BB_OEN: stored.rw(9, { reset: 1 }),
    CLK_XTAL_OEN: stored.rw(10, { reset: 1 }),
  }),
  HOST_INF_SEL: register(0x0c, 'Swaps host interface pins', { PERI_IO_SWAP: stored.rw([7, 0]) }),
  EXT_MEM_PMS_LOCK: register(0x10, 'Locks the flash and PSRAM access rules', { EXT_MEM_PMS_LOCK: stored.rw(0) }),
  FLASH_ACEn_ATTR: register(
    0x14,
    'Access allowed in a flash region',
    { ATTR: stored.rw([2, 0], { reset: 7 }) },
    repeat(4, 4),
  ),
  FLASH_ACE0_ADDR: register(0x24, 'Start of a flash region', { FLASH_ACE0_ADDR_S: stored.rw(WORD) }),
  FLASH_ACE1_ADDR: register(0x28, 'Start of a flash region', {
    FLASH_ACE1_ADDR_S: stored.rw(WORD, { reset: 0x10000000 }),
  }),
  FLASH_ACE2_ADDR: register(0x2c, 'Start of a flash region', {
    FLASH_ACE2_ADDR_S: stored.rw(WORD, { reset: 0x20000000 }),
  }),
  FLASH_ACE3_ADDR: register(0x30, 'Start of a flash region', {
    FLASH_ACE3_ADDR_S: stored.rw(WORD, { reset: 0x30000000 }),
  }),
  FLASH_ACEn_SIZE: register(
    0x34,
    'Size of a flash region',
    { SIZE: stored.rw([15, 0], { reset: 0x1000 }) },
    repeat(4, 4),
  ),
  SRAM_ACEn_ATTR: register(
    0x44,
    'Access allowed in a PSRAM region',
    { ATTR: stored.rw([2, 0], { reset: 7 }) },
    repeat(4, 4),
  ),
  SRAM_ACE0_ADDR: register(0x54, 'Start of a PSRAM region', { SRAM_ACE0_ADDR_S: stored.rw(WORD) }),
  SRAM_ACE1_ADDR: register(0x58, 'Start of a PSRAM region', {
    SRAM_ACE1_ADDR_S: stored.rw(WORD, { reset: 0x10000000 }),
  }),
  SRAM_ACE2_ADDR: register(0x5c, 'Start of a PSRAM region', {
    SRAM_ACE2_ADDR_S: stored.rw(WORD, { reset: 0x20000000 }),
  }),
  SRAM_ACE3_ADDR: register(0x60, 'Start of a PSRAM region', {
    SRAM_ACE3_ADDR_S: stored.rw(WORD, { reset: 0x30000000 }),
  }),
  SRAM_ACEn_SIZE: register(
    0x64,
    'Size of a PSRAM region',
    { SIZE: stored.rw([15, 0], { reset: 0x1000 }) },
    repeat(4, 4),
  ),
  SPI_MEM_PMS_CTRL: register(0x74, 'A refused flash or PSRAM access', {
    SPI_MEM_REJECT_INT: stored.ro(0),
    SPI_MEM_REJECT_CLR: stored.wo(1),
    SPI_MEM_REJECT_CDE: stored.ro([6, 2]),
  }),
  SPI_MEM_REJECT_ADDR: register(0x78, 'Address of the refused access', { SPI_MEM_REJECT_ADDR: stored.ro(WORD) }),
  SDIO_CTRL: register(0x7c, 'SDIO window access', { SDIO_WIN_ACCESS_EN: stored.rw(0) }),
  REDCY_SIG0: register(0x80, 'Spare signals', {
    REDCY_SIG0: stored.rw([30, 0]),
    REDCY_ANDOR: stored.ro(31),
  }),
  REDCY_SIG1: register(0x84, 'Spare signals', {
    REDCY_SIG1: stored.rw([30, 0]),
    REDCY_NANDOR: stored.ro(31),
  }),
  WIFI_BB_CFG: register(0x88, 'Baseband settings', { WIFI_BB_CFG: stored.rw(WORD) }),
  WIFI_BB_CFG_2: register(0x8c, 'Baseband settings', { WIFI_BB_CFG_2: stored.rw(WORD) }),
  WIFI_CLK_EN: register(0x90, 'Clock gates of the radio', { WIFI_CLK_EN: stored.rw(WORD, { reset: 0xfffce030 }) }),
  WIFI_RST_EN: register(0x94, 'Resets of the radio', {
    WIFI_RST: stored.rw(WORD),
  }),
  FRONT_END_MEM_PD: register(0x98, "Power of the radio's memories", {
    AGC_MEM_FORCE_PU: stored.rw(0, { reset: 1 }),
    AGC_MEM_FORCE_PD: stored.rw(1),
    PBUS_MEM_FORCE_PU: stored.rw(2, { reset: 1 }),
    PBUS_MEM_FORCE_PD: stored.rw(3),
    DC_MEM_FORCE_PU: stored.rw(4, { reset: 1 }),
    DC_MEM_FORCE_PD: stored.rw(5),
  }),
  DATE: register(0x3fc, 'Hardware version', { DATE: stored.rw(WORD, { reset: 0x1907010 }) }),
};

export const SYSCON: Block<typeof SYSCON_REGISTERS> = {
  name: 'SYSCON',
  description: 'APB controller',
  base: 0x3f42_6000,
  registers: SYSCON_REGISTERS,
};
