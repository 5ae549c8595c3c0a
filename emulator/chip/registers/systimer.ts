import { register, repeat, ro, rw, stored, wo, WORD, type Block } from '../declare';

export const SYSTIMER_REGISTERS = {
  CONF: register(0x00, "Keeps the block's clocks running", {
    CLK_FO: stored.rw(0),
    CLK_EN: stored.rw(31),
  }),
  LOAD: register(0x04, 'Loads the counter', { TIMER_LOAD: wo(31, 'Copies LOAD_HI and LOAD_LO into the counter') }),
  LOAD_HI: register(0x08, 'Value to load, high word', { TIMER_LOAD_HI: rw(WORD, 'Bits 63:32') }),
  LOAD_LO: register(0x0c, 'Value to load, low word', { TIMER_LOAD_LO: rw(WORD, 'Bits 31:0') }),
  STEP: register(0x10, 'How much the counter gains each APB_CLK cycle', {
    TIMER_XTAL_STEP: rw([9, 0], 'While APB_CLK does not come from the PLL', { reset: 80 }),
    TIMER_PLL_STEP: rw([19, 10], 'While APB_CLK comes from the PLL', { reset: 1 }),
  }),
  TARGETn_HI: register(0x14, 'Alarm value, high word', { TIMER_TARGET_HI: rw(WORD, 'Bits 63:32') }, repeat(3, 8)),
  TARGETn_LO: register(0x18, 'Alarm value, low word', { TIMER_TARGET_LO: rw(WORD, 'Bits 31:0') }, repeat(3, 8)),
  TARGETn_CONF: register(
    0x2c,
    'Alarm settings',
    {
      PERIOD: rw([29, 0], 'Counts between periodic alarms'),
      PERIOD_MODE: rw(30, 'When the alarm fires', { values: { AT_TARGET: 0, PERIODIC: 1 } }),
      WORK_EN: rw(31, 'The alarm is armed'),
    },
    repeat(3, 4),
  ),
  UPDATE: register(0x38, 'Latches the count', {
    TIMER_VALUE_VALID: ro(30, 'VALUE_HI and VALUE_LO hold a latched count'),
    TIMER_UPDATE: wo(31, 'Latches'),
  }),
  VALUE_HI: register(0x3c, 'Latched count, high word', { TIMER_VALUE_HI: ro(WORD, 'Bits 63:32') }),
  VALUE_LO: register(0x40, 'Latched count, low word', { TIMER_VALUE_LO: ro(WORD, 'Bits 31:0') }),
  INT_ENA: register(0x44, 'Alarms that raise their interrupt', {
    INTn: rw(0, "The alarm's interrupt is enabled", repeat(3, 1)),
  }),
  INT_RAW: register(0x48, 'Alarms that have fired, enabled or not', {
    INTn: ro(0, 'The alarm has fired', repeat(3, 1)),
  }),
  INT_CLR: register(
    0x4c,
    'Write 1 to clear an alarm',
    { INTn: wo(0, 'Clears the alarm', repeat(3, 1)) },
    { clears: 'INT_RAW' },
  ),
  DATE: register(0xfc, 'Hardware version', { DATE: stored.rw(WORD, { reset: 0x1807160 }) }),
};

export const SYSTIMER: Block<typeof SYSTIMER_REGISTERS> = {
  name: 'SYSTIMER',
  description: 'System timer',
  base: 0x3f42_3000,
  registers: SYSTIMER_REGISTERS,
  gate: 'SYSTIMER',
};
