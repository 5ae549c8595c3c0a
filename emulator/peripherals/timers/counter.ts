import type { Clock } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';

export const join64 = (high: number, low: number): bigint => (BigInt(high) << 32n) | BigInt(low);

const WORD = 2 ** 32;

/** A 64-bit counter that gains a signed step on each cycle of a clock. It is computed, not ticked. */
export class Counter {
  private readonly state;

  constructor(
    host: PartHost,
    private readonly clock: Clock,
  ) {
    this.state = host.keep({ high: 0, low: 0, atCycle: 0, step: 0 });
  }

  /** In halves, without big integers, because firmware latches counters in tight loops. */
  get words(): { high: number; low: number } {
    const { high, low, atCycle, step } = this.state;
    const cycles = this.clock.cycles - atCycle;
    const wraps = Math.floor(cycles / WORD);
    const sum = low + (cycles - wraps * WORD) * step;
    return { high: (high + wraps * step + Math.floor(sum / WORD)) >>> 0, low: sum >>> 0 };
  }

  get value(): bigint {
    const { high, low } = this.words;
    return join64(high, low);
  }

  load(value: bigint): void {
    this.state.high = Number(value >> 32n);
    this.state.low = Number(BigInt.asUintN(32, value));
    this.state.atCycle = this.clock.cycles;
  }

  setStep(step: number): void {
    this.load(this.value);
    this.state.step = step;
  }

  /** Cycles until the counter is at `target` or past it: 0 if it already is, Infinity if it stands still. */
  cyclesUntil(target: bigint): number {
    const { step } = this.state;
    const distance = step < 0 ? this.value - target : target - this.value;
    if (distance <= 0n) return 0;
    const stride = BigInt(Math.abs(step));
    return step === 0 ? Infinity : Number((distance + stride - 1n) / stride);
  }
}
