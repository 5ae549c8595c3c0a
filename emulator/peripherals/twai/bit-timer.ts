import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { Level } from '../../core/waveform';
import { EdgeListener, type Wire } from '../../core/wire';
import type { Protocol } from './protocol';

/** In time quanta, from the start of a bit. */
export interface BitTiming {
  readonly samplePoint: number;
  readonly length: number;
  readonly jumpWidth: number;
}

export interface BitTimerPorts {
  readonly quanta: Clock;
  readonly input: Wire;
  timing(): BitTiming;
  send(level: Level): void;
}

/** Paces a node's bits, and keeps them in step with the edges on the bus. It rests while the bus does. */
export class BitTimer {
  private readonly state;
  private readonly timer: CycleTimer;

  constructor(
    host: Pick<PartHost, 'sim' | 'keep' | 'cycleTimer'>,
    private readonly protocol: Protocol,
    private readonly ports: BitTimerPorts,
  ) {
    this.state = host.keep({
      /** The quantum at which the present bit began, as edges have corrected it. */
      bitStart: 0,
      isSampled: false,
      mayResynchronise: false,
      output: 1 as Level,
    });
    this.timer = host.cycleTimer(ports.quanta, () => (this.state.isSampled ? this.beginBit() : this.sample()));
    new EdgeListener(host.sim, ports.input, (level) => this.onEdge(level)).listen(true);
  }

  /** After something has given the node work. */
  wake(): void {
    if (this.timer.armed || this.protocol.isSettledAt(this.ports.input.level)) return;
    this.state.isSampled = true;
    this.timer.afterCycles(1);
  }

  stop(): void {
    this.timer.cancel();
    this.ports.send((this.state.output = 1));
  }

  private beginBit(): void {
    const { state, ports } = this;
    state.output = this.protocol.beginBit();
    this.startAt(ports.quanta.cycles);
    if (state.output && this.protocol.isSettledAt(ports.input.level)) this.timer.cancel();
    ports.send(state.output);
  }

  private startAt(quantum: number): void {
    this.state.bitStart = quantum;
    this.state.isSampled = false;
    this.timer.atCycle(quantum + this.ports.timing().samplePoint);
  }

  private sample(): void {
    const { state, ports } = this;
    const { level } = ports.input;
    state.isSampled = true;
    state.mayResynchronise = level === 1;
    this.timer.atCycle(state.bitStart + ports.timing().length);
    this.protocol.sample(level);
  }

  private onEdge(level: Level): void {
    const { state, ports, protocol } = this;
    if (level) return this.wake();
    if (protocol.awaitsStart) {
      ports.quanta.restartCycle();
      state.mayResynchronise = false;
      // The bit before has ended if it was sampled, so this node may begin a frame of its own with the same edge.
      return this.timer.armed && state.isSampled ? this.beginBit() : this.startAt(ports.quanta.cycles);
    }
    if (!this.timer.armed || !state.mayResynchronise) return;
    state.mayResynchronise = false;
    const { length, jumpWidth } = ports.timing();
    const elapsed = ports.quanta.cycles - state.bitStart;
    if (state.isSampled) this.timer.atCycle(state.bitStart + Math.max(elapsed, length - jumpWidth));
    else if (state.output) this.startAt(state.bitStart + Math.min(elapsed, jumpWidth));
  }
}
