import type { Clock } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';

export const join64 = (high: number, low: number): bigint => (BigInt(high) << 32n) | BigInt(low);
export const low32 = (value: bigint): number => Number(BigInt.asUintN(32, value));
export const high32 = (value: bigint): number => Number(value >> 32n);

/** A 64-bit counter that gains a signed step on each cycle of a clock. It is computed, not ticked. */
export class Counter {
  private readonly state;

  constructor(
    host: PartHost,
    private readonly clock: Clock,
  ) {
    this.state = host.keep({ value: 0n, atCycle: 0, step: 0 });
  }

  get value(): bigint {
    const { value, atCycle, step } = this.state;
    return BigInt.asUintN(64, value + BigInt(this.clock.cycles - atCycle) * BigInt(step));
  }

  load(value: bigint): void {
    this.state.value = value;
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
