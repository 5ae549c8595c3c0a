import { register, repeat, ro, rw, stored, wo, WORD, type Block } from '../declare';

/** Bit 0 of the second bank's registers is GPIO32. */
const BANK1 = [21, 0] as const;

export const INT_TYPES = { OFF: 0, RISING_EDGE: 1, FALLING_EDGE: 2, ANY_EDGE: 3, LOW_LEVEL: 4, HIGH_LEVEL: 5 };

export const GPIO_REGISTERS = {
  BT_SELECT: register(0x00, 'Reserved', { BT_SEL: stored.rw(WORD) }),
  OUT: register(0x04, 'Output levels of GPIO0 to GPIO31', {
    DATA: rw(WORD, 'The level that each pad drives as a plain GPIO'),
  }),
  OUT_W1TS: register(
    0x08,
    'Sets output levels of GPIO0 to GPIO31',
    { W1TS: wo(WORD, 'Each 1 sets that bit') },
    { sets: 'OUT' },
  ),
  OUT_W1TC: register(
    0x0c,
    'Clears output levels of GPIO0 to GPIO31',
    { W1TC: wo(WORD, 'Each 1 clears that bit') },
    { clears: 'OUT' },
  ),
  OUT1: register(0x10, 'Output levels of GPIO32 and up', {
    DATA: rw(BANK1, 'The level that each pad drives as a plain GPIO'),
  }),
  OUT1_W1TS: register(
    0x14,
    'Sets output levels of GPIO32 and up',
    { W1TS: wo(BANK1, 'Each 1 sets that bit') },
    { sets: 'OUT1' },
  ),
  OUT1_W1TC: register(
    0x18,
    'Clears output levels of GPIO32 and up',
    { W1TC: wo(BANK1, 'Each 1 clears that bit') },
    { clears: 'OUT1' },
  ),
  SDIO_SELECT: register(0x1c, 'Reserved', { SDIO_SEL: stored.rw([7, 0]) }),
  ENABLE: register(0x20, 'Output enables of GPIO0 to GPIO31', {
    DATA: rw(WORD, 'Each pad drives, unless a peripheral decides that'),
  }),
  ENABLE_W1TS: register(
    0x24,
    'Sets output enables of GPIO0 to GPIO31',
    { W1TS: wo(WORD, 'Each 1 sets that bit') },
    { sets: 'ENABLE' },
  ),
  ENABLE_W1TC: register(
    0x28,
    'Clears output enables of GPIO0 to GPIO31',
    { W1TC: wo(WORD, 'Each 1 clears that bit') },
    { clears: 'ENABLE' },
  ),
  ENABLE1: register(0x2c, 'Output enables of GPIO32 and up', {
    DATA: rw(BANK1, 'Each pad drives, unless a peripheral decides that'),
  }),
  ENABLE1_W1TS: register(
    0x30,
    'Sets output enables of GPIO32 and up',
    { W1TS: wo(BANK1, 'Each 1 sets that bit') },
    { sets: 'ENABLE1' },
  ),
  ENABLE1_W1TC: register(
    0x34,
    'Clears output enables of GPIO32 and up',
    { W1TC: wo(BANK1, 'Each 1 clears that bit') },
    { clears: 'ENABLE1' },
  ),
  STRAP: register(0x38, 'The strapping pins at the last chip reset', {
    STRAPPING: ro([15, 0], 'Bit 3 is GPIO0, bit 2 GPIO46 and bit 4 GPIO45; a forced download clears bits 3 and 2'),
  }),
  IN: register(0x3c, 'Input levels of GPIO0 to GPIO31', {
    DATA: ro(WORD, 'The level at each pad; 0 while its input is disabled'),
  }),
  IN1: register(0x40, 'Input levels of GPIO32 and up', {
    DATA: ro(BANK1, 'The level at each pad; 0 while its input is disabled'),
  }),
  STATUS: register(0x44, 'Interrupt events of GPIO0 to GPIO31', {
    INTERRUPT: rw(WORD, 'Each pad has met its interrupt condition'),
  }),
  STATUS_W1TS: register(
    0x48,
    'Sets interrupt events of GPIO0 to GPIO31',
    { W1TS: wo(WORD, 'Each 1 sets that bit') },
    { sets: 'STATUS' },
  ),
  STATUS_W1TC: register(
    0x4c,
    'Clears interrupt events of GPIO0 to GPIO31',
    { W1TC: wo(WORD, 'Each 1 clears that bit') },
    { clears: 'STATUS' },
  ),
  STATUS1: register(0x50, 'Interrupt events of GPIO32 and up', {
    INTERRUPT: rw(BANK1, 'Each pad has met its interrupt condition'),
  }),
  STATUS1_W1TS: register(
    0x54,
    'Sets interrupt events of GPIO32 and up',
    { W1TS: wo(BANK1, 'Each 1 sets that bit') },
    { sets: 'STATUS1' },
  ),
  STATUS1_W1TC: register(
    0x58,
    'Clears interrupt events of GPIO32 and up',
    { W1TC: wo(BANK1, 'Each 1 clears that bit') },
    { clears: 'STATUS1' },
  ),
  PCPU_INT: register(0x5c, 'Pending interrupts of GPIO0 to GPIO31', {
    PROCPU_INT: ro(WORD, 'Events that are enabled as interrupts'),
  }),
  PCPU_NMI_INT: register(0x60, 'Pending NMIs of GPIO0 to GPIO31', {
    PROCPU_NMI_INT: ro(WORD, 'Events that are enabled as NMIs'),
  }),
  CPUSDIO_INT: register(0x64, 'Pending SDIO interrupts of GPIO0 to GPIO31', { SDIO_INT: stored.ro(WORD) }),
  PCPU_INT1: register(0x68, 'Pending interrupts of GPIO32 and up', {
    PROCPU_INT: ro(BANK1, 'Events that are enabled as interrupts'),
  }),
  PCPU_NMI_INT1: register(0x6c, 'Pending NMIs of GPIO32 and up', {
    PROCPU_NMI_INT: ro(BANK1, 'Events that are enabled as NMIs'),
  }),
  CPUSDIO_INT1: register(0x70, 'Pending SDIO interrupts of GPIO32 and up', { SDIO_INT: stored.ro(BANK1) }),
  PINn: register(
    0x74,
    'Driver and interrupt of one pad',
    {
      SYNC2_BYPASS: stored.rw([1, 0]),
      PAD_DRIVER: rw(2, 'How the pad drives', { values: { PUSH_PULL: 0, OPEN_DRAIN: 1 } }),
      SYNC1_BYPASS: stored.rw([4, 3]),
      INT_TYPE: rw([9, 7], 'What sets the bit of the pad in STATUS', { values: INT_TYPES }),
      WAKEUP_ENABLE: rw(10, 'The level that INT_TYPE names ends a light sleep'),
      CONFIG: stored.rw([12, 11]),
      INT_ENA: rw([17, 13], 'Which interrupts the event raises', { values: { NONE: 0, CPU: 1, NMI: 2, BOTH: 3 } }),
    },
    repeat(54, 4),
  ),
  STATUS_NEXT: register(0x14c, 'Interrupt conditions of GPIO0 to GPIO31', {
    INTERRUPT_NEXT: ro(WORD, 'Each pad is at its trigger level now'),
  }),
  STATUS_NEXT1: register(0x150, 'Interrupt conditions of GPIO32 and up', {
    INTERRUPT_NEXT: ro(BANK1, 'Each pad is at its trigger level now'),
  }),
  FUNCn_IN_SEL_CFG: register(
    0x154,
    'Where one peripheral input comes from',
    {
      IN_SEL: rw([5, 0], 'The number of a pad, or a constant', { values: { ALWAYS_HIGH: 0x38, ALWAYS_LOW: 0x3c } }),
      IN_INV_SEL: rw(6, 'Inverts what the matrix delivers'),
      SIG_IN_SEL: rw(7, 'The way in', { values: { IO_MUX: 0, MATRIX: 1 } }),
    },
    repeat(256, 4),
  ),
  FUNCn_OUT_SEL_CFG: register(
    0x554,
    'What the matrix sends to one pad',
    {
      OUT_SEL: rw([8, 0], 'The index of a peripheral output, or the OUT register', {
        reset: 0x100,
        values: { GPIO_OUT: 0x100 },
      }),
      OUT_INV_SEL: rw(9, 'Inverts the level'),
      OEN_SEL: rw(10, 'What enables the output', { values: { PERIPHERAL: 0, GPIO_ENABLE: 1 } }),
      OEN_INV_SEL: rw(11, 'Inverts the output enable'),
    },
    repeat(54, 4),
  ),
  CLOCK_GATE: register(0x62c, 'Clock of the registers', { CLK_EN: stored.rw(0, { reset: 1 }) }),
  DATE: register(0x6fc, 'Hardware version', { DATE: stored.rw([27, 0], { reset: 0x1905061 }) }),
};

export const GPIO: Block<typeof GPIO_REGISTERS> = {
  name: 'GPIO',
  description: 'GPIO matrix',
  base: 0x3f40_4000,
  registers: GPIO_REGISTERS,
};
