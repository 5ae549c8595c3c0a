/**
 * Virtual time, in whole ticks since power-on. 960 MHz is the least common multiple of both PLL frequencies,
 * so every crystal and PLL clock has a whole period. A double holds 108 days of ticks exactly.
 */
export type Ticks = number;

export const TICKS_PER_SECOND = 960_000_000;

export const fromSeconds = (seconds: number): Ticks => Math.round(seconds * TICKS_PER_SECOND);
export const fromMilliseconds = (milliseconds: number): Ticks => fromSeconds(milliseconds / 1e3);
export const fromMicroseconds = (microseconds: number): Ticks => fromSeconds(microseconds / 1e6);
export const toSeconds = (ticks: Ticks): number => ticks / TICKS_PER_SECOND;
