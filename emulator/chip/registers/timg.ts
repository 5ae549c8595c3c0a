import { interruptRegisters, register, repeat, ro, rw, stored, wo, WORD, type Block } from '../declare';

export const TIMG_REGISTERS = {
  TnCONFIG: register(
    0x00,
    'Timer settings',
    {
      USE_XTAL: rw(9, 'Counts the crystal instead of APB_CLK'),
      ALARM_EN: rw(10, 'Arms the alarm; cleared when it fires'),
      LEVEL_INT_EN: rw(11, 'An alarm holds the level interrupt until it is cleared'),
      EDGE_INT_EN: rw(12, 'An alarm pulses the edge interrupt'),
      DIVIDER: rw([28, 13], 'Prescaler; 0 divides by 65536', { reset: 1 }),
      AUTORELOAD: rw(29, 'An alarm reloads the counter', { reset: 1 }),
      INCREASE: rw(30, 'Direction', { reset: 1, values: { DOWN: 0, UP: 1 } }),
      EN: rw(31, 'The counter runs'),
    },
    repeat(2, 0x24),
  ),
  TnLO: register(0x04, 'Latched count, low word', { LO: ro(WORD, 'Bits 31:0') }, repeat(2, 0x24)),
  TnHI: register(0x08, 'Latched count, high word', { HI: ro(WORD, 'Bits 63:32') }, repeat(2, 0x24)),
  TnUPDATE: register(0x0c, 'Latches the count', { UPDATE: wo(31, 'Any write latches') }, repeat(2, 0x24)),
  TnALARMLO: register(0x10, 'Alarm value, low word', { ALARM_LO: rw(WORD, 'Bits 31:0') }, repeat(2, 0x24)),
  TnALARMHI: register(0x14, 'Alarm value, high word', { ALARM_HI: rw(WORD, 'Bits 63:32') }, repeat(2, 0x24)),
  TnLOADLO: register(0x18, 'Reload value, low word', { LOAD_LO: rw(WORD, 'Bits 31:0') }, repeat(2, 0x24)),
  TnLOADHI: register(0x1c, 'Reload value, high word', { LOAD_HI: rw(WORD, 'Bits 63:32') }, repeat(2, 0x24)),
  TnLOAD: register(0x20, 'Reloads the counter', { LOAD: wo(WORD, 'Any write reloads') }, repeat(2, 0x24)),
  WDTCONFIG0: register(0x48, 'Watchdog settings', {
    WDT_APPCPU_RESET_EN: stored.rw(12),
    WDT_PROCPU_RESET_EN: rw(13, 'Lets a stage reset the CPU'),
    WDT_FLASHBOOT_MOD_EN: rw(14, 'In TIMG0, guards a boot from flash: the watchdog runs and stage 0 resets the core', {
      reset: 1,
    }),
    WDT_SYS_RESET_LENGTH: stored.rw([17, 15], { reset: 1 }),
    WDT_CPU_RESET_LENGTH: stored.rw([20, 18], { reset: 1 }),
    WDT_LEVEL_INT_EN: rw(21, 'An interrupt stage holds the level interrupt'),
    WDT_EDGE_INT_EN: rw(22, 'An interrupt stage pulses the edge interrupt'),
    WDT_STGn: rw([30, 29], 'What happens when the stage expires', {
      values: { OFF: 0, INTERRUPT: 1, RESET_CPU: 2, RESET_CORE: 3 },
      ...repeat(4, -2),
    }),
    WDT_EN: rw(31, 'The watchdog runs'),
  }),
  WDTCONFIG1: register(0x4c, 'Watchdog prescaler', {
    WDT_CLK_PRESCALER: rw([31, 16], 'Divides APB_CLK; 0 divides by 65536', { reset: 1 }),
  }),
  WDTCONFIG2: register(0x50, 'Length of a watchdog stage', {
    WDT_STG0_HOLD: rw(WORD, 'In prescaled cycles', { reset: 0x18cba80 }),
  }),
  WDTCONFIG3: register(0x54, 'Length of a watchdog stage', {
    WDT_STG1_HOLD: rw(WORD, 'In prescaled cycles', { reset: 0x7ffffff }),
  }),
  WDTCONFIG4: register(0x58, 'Length of a watchdog stage', {
    WDT_STG2_HOLD: rw(WORD, 'In prescaled cycles', { reset: 0xfffff }),
  }),
  WDTCONFIG5: register(0x5c, 'Length of a watchdog stage', {
    WDT_STG3_HOLD: rw(WORD, 'In prescaled cycles', { reset: 0xfffff }),
  }),
  WDTFEED: register(0x60, 'Feeds the watchdog', { WDT_FEED: wo(WORD, 'Any write returns to the start of stage 0') }),
  WDTWPROTECT: register(0x64, 'Watchdog write protection', {
    WDT_WKEY: rw(WORD, "The watchdog's registers take writes only while this is 0x50D83AA1", { reset: 0x50d83aa1 }),
  }),
  RTCCALICFG: register(0x68, 'Measures a slow clock against the crystal', {
    RTC_CALI_START_CYCLING: rw(12, 'Measures continuously', { reset: 1 }),
    RTC_CALI_CLK_SEL: rw([14, 13], 'The clock to measure', {
      reset: 1,
      values: { RTC_CLK: 0, RTC8M_D256: 1, XTAL32K: 2 },
    }),
    RTC_CALI_RDY: ro(15, 'A measurement is complete'),
    RTC_CALI_MAX: rw([30, 16], 'Slow cycles in a measurement', { reset: 1 }),
    RTC_CALI_START: rw(31, 'Measures once when it goes to 1'),
  }),
  RTCCALICFG1: register(0x6c, 'Result of the slow clock measurement', {
    RTC_CALI_CYCLING_DATA_VLD: ro(0, 'A continuous measurement has a result'),
    RTC_CALI_VALUE: ro([31, 7], 'Crystal cycles counted'),
  }),
  LACTCONFIG: register(0x70, 'Settings of the low-power timer', {
    USE_REFTICK: rw(6, 'Counts REF_TICK instead of APB_CLK'),
    LACT_RTC_ONLY: stored.rw(7),
    LACT_CPST_EN: stored.rw(8, { reset: 1 }),
    LACT_LAC_EN: stored.rw(9, { reset: 1 }),
    ALARM_EN: rw(10, 'Arms the alarm; cleared when it fires'),
    LEVEL_INT_EN: rw(11, 'An alarm holds the level interrupt until it is cleared'),
    EDGE_INT_EN: rw(12, 'An alarm pulses the edge interrupt'),
    DIVIDER: rw([28, 13], 'Prescaler; 0 divides by 65536', { reset: 1 }),
    AUTORELOAD: rw(29, 'An alarm reloads the counter', { reset: 1 }),
    INCREASE: rw(30, 'Direction', { reset: 1, values: { DOWN: 0, UP: 1 } }),
    EN: rw(31, 'The counter runs'),
  }),
  LACTRTC: register(0x74, 'Step of the low-power timer during sleep', { LACT_RTC_STEP_LEN: stored.rw([31, 6]) }),
  LACTLO: register(0x78, 'Latched low-power count, low word', { LO: ro(WORD, 'Bits 31:0') }),
  LACTHI: register(0x7c, 'Latched low-power count, high word', { HI: ro(WORD, 'Bits 63:32') }),
  LACTUPDATE: register(0x80, 'Latches the low-power count', { UPDATE: wo(WORD, 'Any write latches') }),
  LACTALARMLO: register(0x84, 'Low-power alarm value, low word', { ALARM_LO: rw(WORD, 'Bits 31:0') }),
  LACTALARMHI: register(0x88, 'Low-power alarm value, high word', { ALARM_HI: rw(WORD, 'Bits 63:32') }),
  LACTLOADLO: register(0x8c, 'Low-power reload value, low word', { LOAD_LO: rw(WORD, 'Bits 31:0') }),
  LACTLOADHI: register(0x90, 'Low-power reload value, high word', { LOAD_HI: rw(WORD, 'Bits 63:32') }),
  LACTLOAD: register(0x94, 'Reloads the low-power counter', { LOAD: wo(WORD, 'Any write reloads') }),
  ...interruptRegisters(
    { raw: 0x9c, status: 0xa0, enable: 0x98, clear: 0xa4 },
    {
      Tn: ro(0, "The timer's alarm fired", repeat(2, 1)),
      WDT: ro(2, 'A watchdog interrupt stage expired'),
      LACT: ro(3, "The low-power timer's alarm fired"),
    },
  ),
  RTCCALICFG2: register(0xa8, 'Time limit of the slow clock measurement', {
    RTC_CALI_TIMEOUT: ro(0, 'The measurement ran out of time'),
    RTC_CALI_TIMEOUT_RST_CNT: stored.rw([6, 3], { reset: 3 }),
    RTC_CALI_TIMEOUT_THRES: rw([31, 7], 'The limit in crystal cycles', { reset: 0x1ffffff }),
  }),
  TIMERS_DATE: register(0xf8, 'Hardware version', { TIMERS_DATE: stored.rw([27, 0], { reset: 0x1907261 }) }),
  REGCLK: register(0xfc, "Keeps this block's register clock running", { CLK_EN: stored.rw(31) }),
};

export const TIMG0: Block<typeof TIMG_REGISTERS> = {
  name: 'TIMG0',
  description: 'Timer group 0',
  base: 0x3f41_f000,
  registers: TIMG_REGISTERS,
  gate: 'TIMERGROUP',
};

export const TIMG1: Block<typeof TIMG_REGISTERS> = {
  name: 'TIMG1',
  description: 'Timer group 1',
  base: 0x3f42_0000,
  registers: TIMG_REGISTERS,
  gate: 'TIMERGROUP1',
};
