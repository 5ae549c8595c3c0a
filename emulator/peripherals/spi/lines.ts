/** The data lines of an SPI bus by number: MOSI (D), MISO (Q), WP, HD and four more for octal transfers. */

export const MOSI = 0;
export const MISO = 1;
export const WP = 2;

export type Lanes = 1 | 2 | 4 | 8;

const WIDE: Readonly<Record<number, readonly number[]>> = {
  2: Object.freeze([1, 0]),
  4: Object.freeze([3, 2, 1, 0]),
  8: Object.freeze([7, 6, 5, 4, 3, 2, 1, 0]),
};

/** The lines of a phase, the most significant first. A phase of one lane uses `single`. */
export const linesOf = (lanes: Lanes, single: number): readonly number[] => WIDE[lanes] ?? [single];
