import { register, rw, stored, WORD, type Block, type Register } from '../declare';
import { PADS, type PadFacts } from '../pads';

const PAD_FIELDS = {
  MCU_OE: rw(0, 'Output enable in light sleep'),
  SLP_SEL: rw(1, 'In light sleep the pad takes the MCU_ settings'),
  MCU_WPD: rw(2, 'Pull-down in light sleep'),
  MCU_WPU: rw(3, 'Pull-up in light sleep'),
  MCU_IE: rw(4, 'Input enable in light sleep'),
  MCU_DRV: stored.rw([6, 5]),
  FUN_WPD: rw(7, 'Pull-down'),
  FUN_WPU: rw(8, 'Pull-up'),
  FUN_IE: rw(9, 'Input enable; without it the pad reads 0'),
  FUN_DRV: stored.rw([11, 10], { reset: 2, values: { MA_5: 0, MA_10: 1, MA_20: 2, MA_40: 3 } }),
  MCU_SEL: rw([14, 12], 'The function of the pad; 1 is the GPIO matrix on every pad'),
  FILTER_EN: rw(15, 'The input ignores pulses of up to two APB cycles'),
};

/** The pads differ in their reset state and their functions, so they are not one repeated register. */
function padRegister({ number, name, functions, atReset }: PadFacts): Register<typeof PAD_FIELDS> {
  const { FUN_WPD, FUN_WPU, FUN_IE, MCU_SEL } = PAD_FIELDS;
  const named = functions.flatMap((each, code) =>
    each ? [[code === 0 && each === functions[1] ? `${each}_0` : each, code] as const] : [],
  );
  return register(0x04 + 4 * number, `Function, pulls and input of ${name}`, {
    ...PAD_FIELDS,
    FUN_WPD: { ...FUN_WPD, reset: Number(atReset.pull === 'down') },
    FUN_WPU: { ...FUN_WPU, reset: Number(atReset.pull === 'up') },
    FUN_IE: { ...FUN_IE, reset: Number(atReset.inputEnabled) },
    MCU_SEL: { ...MCU_SEL, values: Object.fromEntries(named) },
  });
}

const PAD_REGISTERS: Readonly<Record<`GPIO${number}`, Register<typeof PAD_FIELDS>>> = Object.fromEntries(
  PADS.map((pad) => [pad.name, padRegister(pad)]),
);

const OTHER_REGISTERS = {
  PIN_CTRL: register(0x00, 'Clock outputs and the supply of GPIO33 to GPIO37', {
    PIN_CLK_OUT1: stored.rw([3, 0], { reset: 15 }),
    PIN_CLK_OUT2: stored.rw([7, 4], { reset: 15 }),
    PIN_CLK_OUT3: stored.rw([11, 8], { reset: 7 }),
    SWITCH_PRT_NUM: stored.rw([14, 12], { reset: 2 }),
    PAD_POWER_CTRL: rw(15, 'The supply of GPIO33 to GPIO37', { values: { VDD3P3_CPU: 0, VDD_SPI: 1 } }),
  }),
  DATE: register(0xfc, 'Hardware version', { DATE: stored.rw(WORD, { reset: 0x1907160 }) }),
};

export const IO_MUX_REGISTERS: typeof OTHER_REGISTERS & typeof PAD_REGISTERS = { ...OTHER_REGISTERS, ...PAD_REGISTERS };

export const IO_MUX: Block<typeof IO_MUX_REGISTERS> = {
  name: 'IO_MUX',
  description: 'Pad functions, pulls and input enables',
  base: 0x3f40_9000,
  registers: IO_MUX_REGISTERS,
};
