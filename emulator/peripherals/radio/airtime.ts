/** Megabits a second for each rate number: 802.11b with long and short preambles, 802.11g, then MCS 0 to 7 twice. */
const MCS = [6.5, 13, 19.5, 26, 39, 52, 58.5, 65];
const MEGABITS = [1, 2, 5.5, 11, 1, 2, 5.5, 11, 48, 24, 12, 6, 54, 36, 18, 9, ...MCS, ...MCS];
/** Microseconds, for each group of four rate numbers. */
const PREAMBLES = [192, 96, 20, 20, 36, 36, 36, 36];
/** The gap that 802.11 leaves before a frame (DIFS). */
const GAP = 50;

/** Microseconds from starting a queue to the end of its frame, on a channel that is always free. */
export function airtime(bytes: number, rate: number): number {
  return GAP + PREAMBLES[rate >> 2] + Math.ceil((bytes * 8) / MEGABITS[rate]);
}
