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

/** `z` floats, and `x` is driven both ways. */
export type VcdValue = '0' | '1' | 'z' | 'x';

export function vcdValue(waveform: Waveform, condition: NetCondition, time: Ticks): VcdValue {
  return condition === 'floating' ? 'z' : condition === 'contended' ? 'x' : levelAt(waveform, time) ? '1' : '0';
}

export function vcdHeader(names: readonly string[]): string {
  const wires = names.map((name, index) => `$var wire 1 ${IDENTIFIERS[index]} ${name} $end\n`).join('');
  return `$timescale 1ns $end\n$scope module esp32s2 $end\n${wires}$upscope $end\n$enddefinitions $end\n`;
}

export const vcdStamp = (time: Ticks): string => `#${Math.round(time * NANOSECONDS_PER_TICK)}\n`;

/** `wire` is an index into the header's names. */
export const vcdChange = (wire: number, value: VcdValue): string => `${value}${IDENTIFIERS[wire]}\n`;

interface Trace {
  readonly net: Net;
  readonly index: number;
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
      return { net, index, waveform: net.wire.waveform, condition: net.condition, due: now() };
    });
    for (const trace of this.traces) trace.net.onChange(() => this.follow(trace));
    this.text = vcdHeader(PADS.map(({ name }) => name));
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
    const value = vcdValue(waveform, condition, time);
    if (value === trace.written) return;
    trace.written = value;
    this.stamp(time);
    this.text += vcdChange(trace.index, value);
  }

  private stamp(time: Ticks): void {
    if (time !== this.writtenTime) this.text += vcdStamp(time);
    this.writtenTime = time;
  }

  private handOn(): void {
    if (this.text !== '') this.write(this.text);
    this.text = '';
  }
}
