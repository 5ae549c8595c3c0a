import { range } from '../../emulator/chip/pads';

/** ESP32S2_SEEDS=30 makes a long run. */
export const SEEDS = range(1, Number(process.env.ESP32S2_SEEDS ?? 1));

/** Mulberry32. */
export class SeededRandom {
  constructor(private state: number) {}

  word() {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let t = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return (t ^ (t >>> 14)) >>> 0;
  }

  /** From `low` to `high`, both included. */
  between(low: number, high: number) {
    return low + (this.word() % (high - low + 1));
  }

  pick<T>(choices: readonly T[]) {
    return choices[this.word() % choices.length];
  }
}

export const randomBytes = (random: SeededRandom, length: number) =>
  Buffer.from(Array.from({ length }, () => random.word()));
