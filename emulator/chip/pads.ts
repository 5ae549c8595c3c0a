/** The 43 pads, which go by their GPIO numbers, and what IO MUX can connect each to. */

export interface PadFacts {
  readonly number: number;
  /** `GPIO4`. */
  readonly name: `GPIO${number}`;
  /** By MCU_SEL: `GPIO` for the matrix, a signal that bypasses it, or undefined for nothing. */
  readonly functions: readonly (string | undefined)[];
  readonly inputOnly: boolean;
  /** RTC IO can take it over, under the same number. */
  readonly isRtc: boolean;
  readonly atReset: { readonly inputEnabled: boolean; readonly pull?: 'up' | 'down' };
}

export const MATRIX_FUNCTION = 'GPIO';
export const RTC_PAD_COUNT = 22;
export const STRAP_PADS = { bootMode: 0, vddSpi: 45, romLog: 46 } as const;
export const CONSOLE_RX_PAD = 44;
export const SUPPLY_VOLTS = 3.3;

export const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

/** Pads that VDD_SPI always powers, and those that PAD_POWER_CTRL can move to it. */
export const VDD_SPI_PADS = { always: range(26, 32), switchable: range(33, 37) } as const;

/** Functions 0 to 4, for pads that have more than the matrix on 0 and 1. */
const FUNCTIONS: Readonly<Record<number, string>> = {
  8: 'GPIO GPIO - SUBSPICS1',
  9: 'GPIO GPIO - SUBSPIHD FSPIHD',
  10: 'GPIO GPIO FSPIIO4 SUBSPICS0 FSPICS0',
  11: 'GPIO GPIO FSPIIO5 SUBSPID FSPID',
  12: 'GPIO GPIO FSPIIO6 SUBSPICLK FSPICLK',
  13: 'GPIO GPIO FSPIIO7 SUBSPIQ FSPIQ',
  14: 'GPIO GPIO FSPIDQS SUBSPIWP FSPIWP',
  15: 'GPIO GPIO U0RTS',
  16: 'GPIO GPIO U0CTS',
  17: 'GPIO GPIO U1TXD',
  18: 'GPIO GPIO U1RXD CLK_OUT3',
  19: 'GPIO GPIO U1RTS CLK_OUT2',
  20: 'GPIO GPIO U1CTS CLK_OUT1',
  26: 'SPICS1 GPIO',
  27: 'SPIHD GPIO',
  28: 'SPIWP GPIO',
  29: 'SPICS0 GPIO',
  30: 'SPICLK GPIO',
  31: 'SPIQ GPIO',
  32: 'SPID GPIO',
  33: 'GPIO GPIO FSPIHD SUBSPIHD SPID4',
  34: 'GPIO GPIO FSPICS0 SUBSPICS0 SPID5',
  35: 'GPIO GPIO FSPID SUBSPID SPID6',
  36: 'GPIO GPIO FSPICLK SUBSPICLK SPID7',
  37: 'GPIO GPIO FSPIQ SUBSPIQ SPIDQS',
  38: 'GPIO GPIO FSPIWP SUBSPIWP',
  39: 'MTCK GPIO CLK_OUT3 SUBSPICS1',
  40: 'MTDO GPIO CLK_OUT2',
  41: 'MTDI GPIO CLK_OUT1',
  42: 'MTMS GPIO',
  43: 'U0TXD GPIO CLK_OUT1',
  44: 'U0RXD GPIO CLK_OUT2',
};

const INPUT_DISABLED = [...range(3, 8), 15, 16, ...range(19, 21)];
const PULLED_UP = [0, ...range(26, 32), 43, 44];
const PULLED_DOWN = [45, 46];

export const PADS: readonly PadFacts[] = [...range(0, 21), ...range(26, 46)].map((number) => ({
  number,
  name: `GPIO${number}`,
  functions: (FUNCTIONS[number] ?? 'GPIO GPIO').split(' ').map((name) => (name === '-' ? undefined : name)),
  inputOnly: number === 46,
  isRtc: number < RTC_PAD_COUNT,
  atReset: {
    inputEnabled: !INPUT_DISABLED.includes(number),
    pull: PULLED_UP.includes(number) ? 'up' : PULLED_DOWN.includes(number) ? 'down' : undefined,
  },
}));

export function padFacts(number: number): PadFacts | undefined {
  return PADS.find((pad) => pad.number === number);
}

export function describeMissingPad(number: number): string {
  return `The ESP32-S2 has no GPIO${number}. Choose from GPIO0 to GPIO21 and GPIO26 to GPIO46.`;
}
