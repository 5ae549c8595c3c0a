import type { Timer } from './scheduler';
import type { Simulation } from './simulation';
import { LOW, nextEdge, sameWaveform, steady, type Level, type Waveform } from './waveform';

/** A digital signal with one driver. */
export class Wire {
  private readonly state;
  private readonly listeners: ((previous: Waveform) => void)[] = [];

  constructor(
    private readonly sim: Simulation,
    initial: Waveform = LOW,
  ) {
    this.state = sim.keep({ waveform: initial });
  }

  get waveform(): Waveform {
    return this.state.waveform;
  }

  get level(): Level {
    return this.sim.scheduler.levelOf(this.state.waveform);
  }

  set(level: number | boolean): void {
    this.drive(steady(level));
  }

  /** From now on the wire follows `waveform`. */
  drive(waveform: Waveform): void {
    const previous = this.state.waveform;
    if (sameWaveform(waveform, previous)) return;
    this.state.waveform = waveform;
    for (const listener of this.listeners) listener(previous);
  }

  /** Called when the waveform is replaced, not for each of its edges. */
  onChange(listener: (previous: Waveform) => void): void {
    this.listeners.push(listener);
  }
}

/** Reports each edge of a wire while switched on. This is what makes edges cost time, so switch it off when idle. */
export class EdgeListener {
  private readonly state;
  private readonly timer: Timer;

  constructor(
    private readonly sim: Simulation,
    private readonly wire: Wire,
    private readonly onEdge: (level: Level) => void,
  ) {
    this.state = sim.keep({ listening: false, level: 0 as Level });
    this.timer = sim.timer(() => this.sample());
    wire.onChange(() => this.sample());
  }

  listen(listening: boolean): void {
    if (listening === this.state.listening) return;
    this.state.listening = listening;
    this.state.level = this.wire.level;
    if (listening) this.sample();
    else this.timer.cancel();
  }

  private sample(): void {
    if (!this.state.listening) return;
    this.timer.at(nextEdge(this.wire.waveform, this.sim.now));
    const level = this.wire.level;
    if (level === this.state.level) return;
    this.state.level = level;
    this.onEdge(level);
  }
}

/** An input of the interrupt matrix. */
export interface InterruptLine {
  set(asserted: number | boolean): void;
}

/** Raises an edge-type source. */
export function pulse(line: InterruptLine): void {
  line.set(true);
  line.set(false);
}
