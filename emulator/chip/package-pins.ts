/** The 56 pins of the QFN package, counter-clockwise from the marked corner. */
import { range } from './pads';

export interface PackagePin {
  /** From 1. */
  readonly pin: number;
  /** `GPIO4`, or the name of a supply, crystal, antenna or enable pin. */
  readonly name: string;
  /** The GPIO number, if it has one. */
  readonly pad?: number;
}

export const PINS_PER_SIDE = 14;

const ORDER: readonly (number | string)[] = [
  ...['VDDA', 'LNA_IN', 'VDD3P3', 'VDD3P3', ...range(0, 9)],
  ...[...range(10, 14), 'VDD3P3_RTC', ...range(15, 20), 'VDD3P3_RTC_IO', 21],
  ...[26, 'VDD_SPI', ...range(27, 38)],
  ...[39, 40, 'VDD3P3_CPU', ...range(41, 45), 'VDDA', 'XTAL_N', 'XTAL_P', 'VDDA', 46, 'CHIP_PU'],
];

export const PACKAGE_PINS: readonly PackagePin[] = ORDER.map((entry, index) =>
  typeof entry === 'number' ? { pin: index + 1, name: `GPIO${entry}`, pad: entry } : { pin: index + 1, name: entry },
);
