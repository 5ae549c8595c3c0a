/** What pads can do besides the matrix and IO MUX, and what the chip and usual boards use them for. */
import { PADS, range, type PadFacts } from '../chip/pads';
import { findInput, findOutput } from '../chip/signals';
import type { ClockPlan } from './clocks';

export const FLASH_PADS = range(27, 32);
export const PSRAM_SELECT_PAD = 26;
export const JTAG_PADS = range(39, 42);
export const USB_PADS = [19, 20];
export const CONSOLE_PADS = { tx: 43, rx: 44 } as const;
const CRYSTAL_PADS = [15, 16];

/** Functions that bypass IO MUX altogether, with the one pad of each. */
export const ANALOG_FUNCTIONS: ReadonlyMap<string, number> = new Map([
  ...range(0, 9).map((channel) => [`ADC1_CH${channel}`, 1 + channel] as const),
  ...range(0, 9).map((channel) => [`ADC2_CH${channel}`, 11 + channel] as const),
  ...range(1, 14).map((channel) => [`TOUCH${channel}`, channel] as const),
  ['DAC_1', 17],
  ['DAC_2', 18],
  ['XTAL_32K_P', CRYSTAL_PADS[0]],
  ['XTAL_32K_N', CRYSTAL_PADS[1]],
  ['USB_DM', USB_PADS[0]],
  ['USB_DP', USB_PADS[1]],
]);

/** The pads that the planned slow clock comes in by. */
export function slowClockPads({ slow }: ClockPlan = {}): number[] {
  return slow?.source === 'xtal32k' ? CRYSTAL_PADS : slow?.source === 'osc32k' ? [CRYSTAL_PADS[0]] : [];
}

const isI2cLine = (name: string): boolean => name.startsWith('I2CEXT');

/** It reaches any pad, through the GPIO matrix. */
export const isRoutable = (name: string): boolean =>
  name === 'input' || name === 'output' || findInput(name) !== undefined || findOutput(name) !== undefined;

/** It is of no use on a pad that cannot drive. */
export const mustDrive = (name: string): boolean =>
  name === 'output' || isI2cLine(name) || (findOutput(name) !== undefined && !findInput(name));

/** It can come from only one pad. A name that is also an output may go to many, unless it is a line of a bus. */
export const isOneInput = (name: string): boolean =>
  findInput(name) !== undefined && (!findOutput(name) || isI2cLine(name));

/** The pad has this function without the matrix. */
export const isDirect = (pad: PadFacts, name: string): boolean =>
  pad.functions.includes(name) || ANALOG_FUNCTIONS.get(name) === pad.number;

/** The pads that can have a function. */
export function padsFor(name: string): PadFacts[] {
  return PADS.filter((pad) => (isRoutable(name) ? !(pad.inputOnly && mustDrive(name)) : isDirect(pad, name)));
}
