import { PADS } from '../chip/pads';
import { TICKS_PER_SECOND, type Ticks } from '../core/time';
import { levelAt, nextEdge, type Waveform } from '../core/waveform';
import type { Board } from './board';
import type { Net, NetCondition } from './net';

/** How much text is gathered before it is handed on. */
const CHUNK_LENGTH = 1 << 16;
const NANOSECONDS_PER_TICK = 1e9 / TICKS_PER_SECOND;
/** Identifiers are letters, which no reader mistakes for a time or a keyword. */
const IDENTIFIERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

interface Trace {
  readonly net: Net;
  readonly identifier: string;
  waveform: Waveform;
  condition: NetCondition;
  /** When its value must next be looked at. */
  due: Ticks;
  written?: string;
}

/**
 * Writes the pads' nets as a value change dump (IEEE 1364). It only watches: it works out past edges from the
 * waveforms, so it adds no event to the run.
 */
export class VcdWriter {
  private readonly traces: readonly Trace[];
  private earliestDue: Ticks;
  private writtenTime = -1;
  private text: string;

  constructor(
    board: Board,
    private readonly now: () => Ticks,
    private readonly write: (text: string) => void,
  ) {
    this.earliestDue = now();
    this.traces = PADS.map(({ number }, index) => {
      const net = board.net(number);
      return { net, identifier: IDENTIFIERS[index], waveform: net.wire.waveform, condition: net.condition, due: now() };
    });
    for (const trace of this.traces) trace.net.onChange(() => this.follow(trace));
    const wires = PADS.map(({ name }, index) => `$var wire 1 ${IDENTIFIERS[index]} ${name} $end\n`).join('');
    this.text = `$timescale 1ns $end\n$scope module esp32s2 $end\n${wires}$upscope $end\n$enddefinitions $end\n`;
  }

  /** Hands on everything before the present, which may still change. */
  flush(): void {
    this.writeUntil(this.now() - 1);
    this.handOn();
  }

  /** Ends the dump at the present time. */
  finish(): void {
    this.writeUntil(this.now());
    this.stamp(this.now());
    this.handOn();
  }

  private follow(trace: Trace): void {
    const { wire, condition } = trace.net;
    if (wire.waveform === trace.waveform && condition === trace.condition) return;
    const now = this.now();
    this.writeUntil(now - 1);
    trace.waveform = wire.waveform;
    trace.condition = condition;
    this.earliestDue = trace.due = now;
  }

  private writeUntil(limit: Ticks): void {
    while (this.earliestDue <= limit) {
      const time = this.earliestDue;
      this.earliestDue = Infinity;
      for (const trace of this.traces) {
        if (trace.due === time) this.sample(trace, time);
        if (trace.due < this.earliestDue) this.earliestDue = trace.due;
      }
      if (this.text.length >= CHUNK_LENGTH) this.handOn();
    }
  }

  private sample(trace: Trace, time: Ticks): void {
    const { waveform, condition } = trace;
    trace.due = nextEdge(waveform, time);
    const value = condition === 'floating' ? 'z' : condition === 'contended' ? 'x' : String(levelAt(waveform, time));
    if (value === trace.written) return;
    trace.written = value;
    this.stamp(time);
    this.text += `${value}${trace.identifier}\n`;
  }

  private stamp(time: Ticks): void {
    if (time !== this.writtenTime) this.text += `#${Math.round(time * NANOSECONDS_PER_TICK)}\n`;
    this.writtenTime = time;
  }

  private handOn(): void {
    if (this.text !== '') this.write(this.text);
    this.text = '';
  }
}
