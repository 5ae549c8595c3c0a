import { interruptRegisters, register, repeat, ro, rw, stored, WORD, type Block } from '../declare';

export const APB_SARADC_REGISTERS = {
  CTRL: register(0x00, 'Which ADCs are scanned, and how', {
    START_FORCE: rw(0, 'START triggers conversions, rather than the timer'),
    START: rw(1, 'Going from 0 to 1 is one trigger'),
    WORK_MODE: rw([4, 3], 'What a trigger converts', { values: { SINGLE: 0, BOTH: 1, ALTERNATE: 2 } }),
    SAR_SEL: rw(5, 'The ADC of single mode', { values: { ADC1: 0, ADC2: 1 } }),
    SAR_CLK_GATED: stored.rw(6, { reset: 1 }),
    SAR_CLK_DIV: stored.rw([14, 7], { reset: 4 }),
    SARn_PATT_LEN: rw([18, 15], 'Entries of the pattern table in use, less one', { reset: 15, ...repeat(2, 4, 1) }),
    SARn_PATT_P_CLEAR: rw(23, 'Returns to the first entry of the pattern table', repeat(2, 1, 1)),
    DATA_SAR_SEL: rw(25, 'The layout of a 16-bit sample', {
      values: { CHANNEL_AND_12_BITS: 0, ADC_CHANNEL_AND_11_BITS: 1 },
    }),
    DATA_TO_I2S: stored.rw(26),
    XPD_SAR_FORCE: stored.rw([28, 27]),
    WAIT_ARB_CYCLE: stored.rw([31, 30], { reset: 1 }),
  }),
  CTRL2: register(0x04, 'The trigger timer, and a limit on conversions', {
    MEAS_NUM_LIMIT: rw(0, 'Stops after MAX_MEAS_NUM triggers'),
    MAX_MEAS_NUM: rw([8, 1], 'The limit', { reset: 255 }),
    SARn_INV: rw(9, 'Inverts the results', repeat(2, 1, 1)),
    TIMER_SEL: stored.rw(11),
    TIMER_TARGET: rw([23, 12], 'Half the controller clock cycles between triggers', { reset: 10 }),
    TIMER_EN: rw(24, 'The timer runs'),
  }),
  FSM: register(0x08, 'Timing inside a conversion', {
    SAMPLE_NUM: stored.rw([23, 16]),
    SAMPLE_CYCLE: stored.rw([31, 24], { reset: 2 }),
  }),
  FSM_WAIT: register(0x0c, 'Timing inside a conversion', {
    XPD_WAIT: stored.rw([7, 0], { reset: 8 }),
    RSTB_WAIT: stored.rw([15, 8], { reset: 8 }),
    STANDBY_WAIT: stored.rw([23, 16], { reset: 255 }),
  }),
  SAR1_STATUS: register(0x10, 'Internal state of a scan', { SAR1_STATUS: stored.ro(WORD) }),
  SAR2_STATUS: register(0x14, 'Internal state of a scan', { SAR2_STATUS: stored.ro(WORD) }),
  SAR1_PATT_TABn: register(
    0x18,
    "Four entries of ADC1's pattern table",
    {
      ENTRIES: rw(WORD, 'A byte each, the first at the top: the channel in bits 7:4 and the attenuation in bits 1:0', {
        reset: 0xf0f0f0f,
      }),
    },
    repeat(4, 4, 1),
  ),
  SAR2_PATT_TABn: register(
    0x28,
    "Four entries of ADC2's pattern table",
    {
      ENTRIES: rw(WORD, 'A byte each, the first at the top: the channel in bits 7:4 and the attenuation in bits 1:0', {
        reset: 0xf0f0f0f,
      }),
    },
    repeat(4, 4, 1),
  ),
  APB_ADC_ARB_CTRL: register(0x38, 'The arbiter that shares ADC2', {
    ADC_ARB_APB_FORCE: rw(2, 'With ADC_ARB_GRANT_FORCE, this controller has it'),
    ADC_ARB_RTC_FORCE: rw(3, 'With ADC_ARB_GRANT_FORCE, the one-shot controller has it'),
    ADC_ARB_WIFI_FORCE: stored.rw(4),
    ADC_ARB_GRANT_FORCE: rw(5, 'The FORCE bits decide, with no arbitration'),
    ADC_ARB_APB_PRIORITY: rw([7, 6], 'Priority of this controller; the higher wins'),
    ADC_ARB_RTC_PRIORITY: rw([9, 8], 'Priority of the one-shot controller; the higher wins', { reset: 1 }),
    ADC_ARB_WIFI_PRIORITY: stored.rw([11, 10], { reset: 2 }),
    ADC_ARB_FIX_PRIORITY: rw(12, 'The priorities decide, rather than who came first'),
  }),
  FILTER_CTRL: register(0x3c, 'A low-pass filter for each ADC', {
    ADCn_FILTER_RESET: rw(1, 'Clears the filter', repeat(2, -1, 1)),
    ADCn_FILTER_FACTOR: rw([29, 23], 'Each result moves the output by its difference divided by this', {
      reset: 64,
      ...repeat(2, -7, 1),
    }),
    ADCn_FILTER_EN: rw(31, 'Results pass through the filter', repeat(2, -1, 1)),
  }),
  FILTER_STATUS: register(0x40, 'Outputs of the filters', {
    ADCn_FILTER_DATA: ro([31, 16], 'The filtered 13-bit result', repeat(2, -16, 1)),
  }),
  THRES_CTRL: register(0x44, 'A threshold monitor for each ADC', {
    CLK_EN: stored.rw(0),
    ADCn_THRES_MODE: rw(3, 'Which results raise the event', {
      values: { BELOW: 0, AT_OR_ABOVE: 1 },
      ...repeat(2, -1, 1),
    }),
    ADCn_THRES: rw([29, 17], 'Compared with the 13-bit result', repeat(2, -13, 1)),
    ADCn_THRES_EN: rw(31, 'The monitor runs', repeat(2, -1, 1)),
  }),
  ...interruptRegisters(
    { raw: 0x4c, status: 0x50, enable: 0x48, clear: 0x54 },
    {
      ADCn_THRES: ro(29, 'A result was beyond the threshold', repeat(2, -1, 1)),
      ADCn_DONE: ro(31, 'A conversion ended', repeat(2, -1, 1)),
    },
  ),
  DMA_CONF: register(0x58, "Sends samples to SPI3's DMA engine", {
    APB_ADC_EOF_NUM: rw([15, 0], 'Samples in a frame, whose end raises IN_SUC_EOF in SPI3', { reset: 255 }),
    APB_ADC_RESET_FSM: rw(30, 'Restarts the frame and the count of triggers'),
    APB_ADC_TRANS: rw(31, 'Samples go to DMA'),
  }),
  APB_ADC_CLKM_CONF: register(0x5c, 'The controller clock, which paces both the ADCs and the DACs', {
    CLKM_DIV_NUM: rw([7, 0], 'Whole part of the divider, less one', { reset: 4 }),
    CLKM_DIV_B: rw([13, 8], 'Denominator of its fraction'),
    CLKM_DIV_A: rw([19, 14], 'Numerator of its fraction'),
    CLK_SEL: rw([22, 21], 'The source', { values: { NONE: 0, APLL: 1, APB: 2 } }),
  }),
  APB_DAC_CTRL: register(0x60, "Feeds the DACs from SPI3's DMA engine", {
    DAC_TIMER_TARGET: rw([11, 0], 'Controller clock cycles for each byte; 0 acts as 1', { reset: 100 }),
    DAC_TIMER_EN: rw(12, 'The timer runs'),
    APB_DAC_ALTER_MODE: rw(13, 'Bytes go to DAC1 and DAC2 in turn, rather than each to both', { reset: 1 }),
    APB_DAC_TRANS: rw(14, 'Bytes come from DMA'),
    DAC_RESET_FIFO: rw(15, 'Drops the bytes that were fetched ahead'),
    APB_DAC_RST: rw(16, 'The same, and the next byte is for DAC1'),
  }),
  APB_CTRL_DATE: register(0x3fc, 'Hardware version', { APB_CTRL_DATE: stored.rw(WORD, { reset: 0x1907162 }) }),
};

export const APB_SARADC: Block<typeof APB_SARADC_REGISTERS> = {
  name: 'APB_SARADC',
  description: 'Continuous ADC and DAC, through DMA',
  base: 0x3f44_0000,
  registers: APB_SARADC_REGISTERS,
  gate: 'APB_SARADC',
};
