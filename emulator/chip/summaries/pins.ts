import { PADS } from '../pads';
import { layoutOf, fieldValue } from '../register-layout';
import type { Block } from '../declare';
import { GPIO } from '../registers/gpio';
import { GPIO_SD } from '../registers/gpio-sd';
import { IO_MUX } from '../registers/io-mux';
import { RTC_IO } from '../registers/rtc-io';
import { read, readAll, type ChipReading } from './reading';
import { bitsSet, counted, sentence } from './words';

/** More outputs than this are counted and not listed. */
const MAX_LISTED = 4;

/** How many registers of a block have this field set. */
function countSet(chip: ChipReading, block: Block, key: string): number {
  return layoutOf(block.registers).filter(({ offset, fields }) =>
    fields.some((field) => field.key === key && fieldValue(chip.peek(block, offset), field) !== 0),
  ).length;
}

export function summariseGpio(chip: ChipReading): string {
  const padsIn = (low: { DATA: number }, high: { DATA: number }): number[] => [
    ...bitsSet(low.DATA),
    ...bitsSet(high.DATA).map((bit) => bit + 32),
  ];
  const enabled = padsIn(read(chip, GPIO, 'ENABLE'), read(chip, GPIO, 'ENABLE1'));
  const high = padsIn(read(chip, GPIO, 'OUT'), read(chip, GPIO, 'OUT1'));
  const routes = readAll(chip, GPIO, 'FUNCn_OUT_SEL_CFG');
  const pins = readAll(chip, GPIO, 'PINn');
  const pads = PADS.map(({ number }) => number);
  const { GPIO_OUT } = GPIO.registers.FUNCn_OUT_SEL_CFG.fields.OUT_SEL.values;
  const outputs = pads.filter((pad) => routes[pad].OUT_SEL === GPIO_OUT && enabled.includes(pad));
  const routed = pads.filter((pad) => routes[pad].OUT_SEL !== GPIO_OUT).length;
  const interrupting = pads.filter((pad) => pins[pad].INT_TYPE && pins[pad].INT_ENA).length;
  const levels = outputs.map((pad) => `GPIO${pad} ${+high.includes(pad) ^ routes[pad].OUT_INV_SEL ? 'high' : 'low'}`);
  return sentence(
    [
      ...(outputs.length > MAX_LISTED ? [counted(outputs.length, 'output')] : levels),
      routed && `${counted(routed, 'signal')} routed out`,
      interrupting && counted(interrupting, 'interrupt pin'),
    ],
    'no outputs',
  );
}

export function summariseIoMux(chip: ChipReading): string {
  const [inputs, up, down] = ['FUN_IE', 'FUN_WPU', 'FUN_WPD'].map((key) => countSet(chip, IO_MUX, key));
  return `${counted(inputs, 'input')} on, ${counted(up, 'pull-up')}, ${counted(down, 'pull-down')}`;
}

export function summariseRtcIo(chip: ChipReading): string {
  const taken = countSet(chip, RTC_IO, 'MUX_SEL');
  return taken ? `controls ${counted(taken, 'pad')}` : 'controls no pad';
}

export function summariseSigmaDelta(chip: ChipReading): string {
  return read(chip, GPIO_SD, 'SIGMADELTA_MISC').FUNCTION_CLK_EN ? 'modulators on' : 'modulators off';
}
