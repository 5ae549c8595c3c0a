import { register, repeat, ro, rw, stored, wo, type Block, type Fields, type Register } from '../declare';
import { range, RTC_PAD_COUNT } from '../pads';
import { INT_TYPES } from './gpio';

/** Bit 10 is RTC GPIO 0. */
const PAD_BITS = [31, 10] as const;

const PAD_FIELDS = {
  FUN_IE: rw(13, 'Input enable; without it the pad reads 0'),
  SLP_OE: rw(14, 'Output enable in sleep'),
  SLP_IE: rw(15, 'Input enable in sleep'),
  SLP_SEL: rw(16, 'In sleep the pad takes the SLP_ settings'),
  FUN_SEL: rw([18, 17], 'The RTC function of the pad', { values: { RTC_GPIO: 0, RTC_I2C: 3 } }),
  MUX_SEL: rw(19, 'What controls the pad', { values: { IO_MUX: 0, RTC_IO: 1 } }),
  RUE: rw(27, 'Pull-up, while RTC IO controls the pad'),
  RDE: rw(28, 'Pull-down, while RTC IO controls the pad'),
  DRV: stored.rw([30, 29], { reset: 2 }),
};

const TOUCH_FIELDS = {
  XPD: stored.rw(20),
  TIE_OPT: stored.rw(21),
  START: stored.rw(22),
  DAC: rw([25, 23], 'The current that charges the pad for touch sensing; with 0 it reads 0', { reset: 4 }),
};

const DAC_FIELDS = {
  DAC: rw([10, 3], 'The code: 255 gives the supply voltage'),
  XPD_DAC: rw(11, 'With DAC_XPD_FORCE, the DAC drives the pad'),
  DAC_XPD_FORCE: rw(12, 'XPD_DAC decides whether the DAC is on'),
};

const PULLED_UP = [1, 3, 6];
const PULLED_DOWN = [0, 2, 4, 5, 19, 20, 21];

type PadKey = `TOUCH_PAD${number}` | `XTAL_32${string}_PAD` | `PAD_DAC${number}` | `RTC_PAD${number}`;

/** The register of each RTC pad, in the order of the pads. */
export const RTC_PAD_KEYS: readonly PadKey[] = [
  ...range(0, 14).map((pad) => `TOUCH_PAD${pad}` as const),
  ...(['XTAL_32P_PAD', 'XTAL_32N_PAD', 'PAD_DAC1', 'PAD_DAC2'] as const),
  ...range(19, 21).map((pad) => `RTC_PAD${pad}` as const),
];

function padRegister(key: PadKey, pad: number): Register<typeof PAD_FIELDS> {
  const analog: Fields = key.startsWith('TOUCH') ? TOUCH_FIELDS : key.startsWith('PAD_DAC') ? DAC_FIELDS : {};
  const fields = Object.entries({
    ...analog,
    ...PAD_FIELDS,
    RUE: { ...PAD_FIELDS.RUE, reset: Number(PULLED_UP.includes(pad)) },
    RDE: { ...PAD_FIELDS.RDE, reset: Number(PULLED_DOWN.includes(pad)) },
  }).sort(([, a], [, b]) => a.low - b.low);
  return register(0x84 + 4 * pad, `RTC settings of GPIO${pad}`, Object.fromEntries(fields) as typeof PAD_FIELDS);
}

type PadRegisters<Key extends string, F extends Fields> = Readonly<Record<Key, Register<typeof PAD_FIELDS & F>>>;

const PAD_REGISTERS = Object.fromEntries(RTC_PAD_KEYS.map((key, pad) => [key, padRegister(key, pad)])) as PadRegisters<
  `TOUCH_PAD${number}`,
  typeof TOUCH_FIELDS
> &
  PadRegisters<`PAD_DAC${number}`, typeof DAC_FIELDS> &
  PadRegisters<`XTAL_32${string}_PAD` | `RTC_PAD${number}`, typeof PAD_FIELDS>;

const SETS = { W1TS: wo(PAD_BITS, 'Each 1 sets that bit') };
const CLEARS = { W1TC: wo(PAD_BITS, 'Each 1 clears that bit') };

const OTHER_REGISTERS = {
  RTC_GPIO_OUT: register(0x00, 'Output levels', { DATA: rw(PAD_BITS, 'The level that each RTC pad drives') }),
  RTC_GPIO_OUT_W1TS: register(0x04, 'Sets output levels', SETS, { sets: 'RTC_GPIO_OUT' }),
  RTC_GPIO_OUT_W1TC: register(0x08, 'Clears output levels', CLEARS, { clears: 'RTC_GPIO_OUT' }),
  RTC_GPIO_ENABLE: register(0x0c, 'Output enables', { ENABLE: rw(PAD_BITS, 'Each RTC pad drives') }),
  RTC_GPIO_ENABLE_W1TS: register(0x10, 'Sets output enables', SETS, { sets: 'RTC_GPIO_ENABLE' }),
  RTC_GPIO_ENABLE_W1TC: register(0x14, 'Clears output enables', CLEARS, { clears: 'RTC_GPIO_ENABLE' }),
  RTC_GPIO_STATUS: register(0x18, 'Interrupt events', { INT: rw(PAD_BITS, 'Each RTC pad has met its condition') }),
  RTC_GPIO_STATUS_W1TS: register(0x1c, 'Sets interrupt events', SETS, { sets: 'RTC_GPIO_STATUS' }),
  RTC_GPIO_STATUS_W1TC: register(0x20, 'Clears interrupt events', CLEARS, { clears: 'RTC_GPIO_STATUS' }),
  RTC_GPIO_IN: register(0x24, 'Input levels', { NEXT: ro(PAD_BITS, 'The level at each pad that RTC IO controls') }),
  RTC_GPIO_PINn: register(
    0x28,
    'Driver and interrupt of one RTC pad',
    {
      PAD_DRIVER: rw(2, 'How the pad drives', { values: { PUSH_PULL: 0, OPEN_DRAIN: 1 } }),
      INT_TYPE: rw([9, 7], 'What sets the bit of the pad in RTC_GPIO_STATUS', { values: INT_TYPES }),
      WAKEUP_ENABLE: rw(10, 'The level that INT_TYPE names ends a sleep'),
    },
    repeat(RTC_PAD_COUNT, 4),
  ),
  RTC_DEBUG_SEL: register(0x80, 'Debug outputs', {
    DEBUG_SELn: stored.rw([4, 0], repeat(5, 5)),
    DEBUG_12M_NO_GATING: stored.rw(25),
  }),
  EXT_WAKEUP0: register(0xdc, 'The pad that wakes through EXT0', { SEL: rw([31, 27], 'Its number') }),
  XTL_EXT_CTR: register(0xe0, 'The pad that powers the crystal down', { SEL: stored.rw([31, 27]) }),
  SAR_I2C_IO: register(0xe4, 'The pads of RTC I2C', {
    SAR_DEBUG_BIT_SEL: stored.rw([27, 23]),
    SAR_I2C_SCL_SEL: stored.rw([29, 28]),
    SAR_I2C_SDA_SEL: stored.rw([31, 30]),
  }),
  TOUCH_CTRL: register(0xe8, 'Touch buffer', { IO_TOUCH_BUFSEL: stored.rw([3, 0]), IO_TOUCH_BUFMODE: stored.rw(4) }),
  DATE: register(0x1fc, 'Hardware version', { IO_DATE: stored.rw([27, 0], { reset: 0x1903170 }) }),
};

export const RTC_IO_REGISTERS: typeof OTHER_REGISTERS & typeof PAD_REGISTERS = { ...OTHER_REGISTERS, ...PAD_REGISTERS };

export const RTC_IO: Block<typeof RTC_IO_REGISTERS> = {
  name: 'RTC_IO',
  description: 'The pads of the always-on domain',
  base: 0x3f40_8400,
  registers: RTC_IO_REGISTERS,
};
