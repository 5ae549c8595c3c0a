import type { Clock } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { Timer } from '../../core/scheduler';
import type { Ticks } from '../../core/time';
import { levelAt, nextEdge, type Waveform } from '../../core/waveform';
import type { Wire } from '../../core/wire';
import { dataOf, frameBits, type Format } from './format';

export interface Frame {
  readonly byte: number;
  readonly parityError?: boolean;
  /** The stop bit was low, and some other bit was not. */
  readonly frameError?: boolean;
  readonly isBreak?: boolean;
  /** An edge fell near the middle of a bit. */
  readonly offBeat?: boolean;
}

export interface ReceiverPorts {
  readonly clock: Clock;
  /** Idle high, and low for a 0 or an IrDA pulse. */
  readonly line: Wire;
  format(): Format;
  /** Whether to receive the frame that is starting. */
  onStart(): boolean;
  onFrame(frame: Frame): void;
  onGlitch(): void;
}

/** How far from a bit's boundary, in bit times, an edge counts as off the beat. */
const EDGE_TOLERANCE = 0.35;

/**
 * Samples the middle of each bit. It reads the samples from the line's waveform when that is replaced or the frame
 * ends, so a byte costs two events however it was made.
 */
export class Receiver {
  private readonly state;
  private readonly timer: Timer;

  constructor(
    private readonly host: PartHost,
    private readonly ports: ReceiverPorts,
  ) {
    this.state = host.keep({
      /** Of the frame in progress. */
      format: undefined as Format | undefined,
      start: 0,
      bitTime: 0,
      sampledUntil: 0,
      zeros: 0,
      offBeat: false,
    });
    this.timer = host.timer(() => this.expire());
    ports.line.onChange((previous) => this.lineChanged(previous));
    ports.clock.onChange(() => (ports.clock.running && this.isBusy) || this.hunt());
  }

  get isBusy(): boolean {
    return this.state.format !== undefined;
  }

  /** Drops any frame, and waits for a falling edge. A line that is already low starts nothing. */
  hunt(): void {
    const { clock, line } = this.ports;
    this.state.format = undefined;
    const edge = clock.running ? nextEdge(line.waveform, this.host.sim.now) : Infinity;
    this.timer.at(line.level || edge === Infinity ? edge : nextEdge(line.waveform, edge));
  }

  private lineChanged(previous: Waveform): void {
    const { now } = this.host.sim;
    const { format } = this.state;
    if (format) {
      this.sample(previous, format);
      this.awaitEnd(format);
      return;
    }
    const wasHigh = this.timer.due === now || levelAt(previous, now) === 1;
    if (wasHigh && !this.ports.line.level && this.ports.clock.running) this.timer.at(now);
    else this.hunt();
  }

  private expire(): void {
    const { state, ports } = this;
    const { format } = state;
    if (!format) return this.begin();
    this.sample(ports.line.waveform, format);
    const bits = ~state.zeros & ((2 << format.stopPosition) - 1);
    this.hunt();
    if (bits & 1) return ports.onGlitch();
    const byte = dataOf(format, bits >> 1);
    const stop = 1 << format.stopPosition;
    ports.onFrame({
      byte,
      isBreak: bits === 0,
      frameError: bits !== 0 && !(bits & stop),
      parityError: bits !== 0 && (bits | stop) !== frameBits(format, byte),
      offBeat: state.offBeat,
    });
  }

  private begin(): void {
    if (!this.ports.onStart()) return this.hunt();
    const { now } = this.host.sim;
    const format = this.ports.format();
    const bitTime = format.divider * this.ports.clock.period;
    Object.assign(this.state, { format, start: now, bitTime, sampledUntil: now, zeros: +format.irda, offBeat: false });
    this.awaitEnd(format);
  }

  /** The frame ends in the middle of its stop bit, or of a start bit that turns out to be a glitch. */
  private awaitEnd(format: Format): void {
    const { zeros, sampledUntil } = this.state;
    const check = this.middleOf(0);
    const hasStarted = zeros & 1 || (sampledUntil < check && !levelAt(this.ports.line.waveform, check));
    this.timer.at(hasStarted ? this.middleOf(format.stopPosition) : check);
  }

  private middleOf(position: number): Ticks {
    return this.state.start + Math.ceil((position + 0.5) * this.state.bitTime);
  }

  /** Takes the samples that have fallen due while the line carried `wave`. */
  private sample(wave: Waveform, format: Format): void {
    const { state } = this;
    const { now } = this.host.sim;
    for (let position = 0; position <= format.stopPosition; position++) {
      const middle = this.middleOf(position);
      const from = Math.max(state.sampledUntil, this.middleOf(position - 1));
      const until = Math.min(middle, now);
      if (from >= until) continue;
      const edge = nextEdge(wave, from);
      // IrDA's bits are timed from the first pulse, and any pulse within half a bit of its place is a 0.
      const isZero = format.irda ? edge <= until || !levelAt(wave, from) : middle <= now && !levelAt(wave, middle);
      if (isZero) state.zeros |= 1 << position;
      if (edge <= until) this.checkBeat(edge, format);
    }
    if (levelAt(wave, now) !== this.ports.line.level) this.checkBeat(now, format);
    state.sampledUntil = now;
  }

  private checkBeat(edge: Ticks, format: Format): void {
    const bits = (edge - this.state.start) / this.state.bitTime;
    if (!format.irda && Math.abs(bits - Math.round(bits)) > EDGE_TOLERANCE) this.state.offBeat = true;
  }
}
