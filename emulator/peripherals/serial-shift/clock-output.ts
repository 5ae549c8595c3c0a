import type { Clock } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import { waveform, type Level } from '../../core/waveform';
import type { Wire } from '../../core/wire';

/** Puts a clock on a wire as one repeating waveform. A change of frequency begins a fresh half period. */
export class ClockOutput {
  private readonly state;

  constructor(
    private readonly host: PartHost,
    private readonly clock: Clock,
    private readonly wire: Wire,
  ) {
    this.state = host.keep({ isRunning: false, highShare: 0.5 });
    clock.onChange(() => this.draw());
  }

  get isRunning(): boolean {
    return this.state.isRunning;
  }

  /** From the wire's present level, which first lasts its whole share of a period. */
  start(highShare = 0.5): void {
    if (this.state.isRunning) return;
    this.state.isRunning = true;
    this.state.highShare = highShare;
    this.draw();
  }

  stop(level: Level): void {
    this.state.isRunning = false;
    this.wire.set(level);
  }

  private draw(): void {
    const { isRunning, highShare } = this.state;
    if (!isRunning) return;
    const { period } = this.clock;
    const { level } = this.wire;
    const edges = period === Infinity ? [] : [period * (level ? highShare : 1 - highShare), period];
    this.wire.drive(waveform(level, this.host.sim.now, edges, period));
  }
}
