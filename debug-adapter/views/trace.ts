import type { NetCondition } from '../../emulator/board/net';
import { vcdValue, type VcdValue } from '../../emulator/board/vcd';
import type { Ticks } from '../../emulator/core/time';
import { nextEdge, type Waveform } from '../../emulator/core/waveform';
import { LazyBurst } from '../../emulator/peripherals/serial-shift/bit-stream';

/** A change weighs 1, and each edge that its waveform lists a little more. */
export const TRACE_CAPACITY = 1 << 16;
const EDGE_WEIGHT = 1 / 4;

/** It holds a few hundred bytes until it is drawn. */
const LAZY_WEIGHT = 16;

const weightOf = (wave: Waveform): number =>
  wave instanceof LazyBurst ? LAZY_WEIGHT : 1 + wave.edges.length * EDGE_WEIGHT;

/**
 * The past of one wire, as the waveforms that it followed. PWM is one entry however fast it is. When the trace is full,
 * the older half goes.
 */
export class Trace {
  readonly times: Ticks[];
  readonly waveforms: Waveform[];
  readonly conditions: NetCondition[];
  private weight: number;

  constructor(time: Ticks, waveform: Waveform, condition: NetCondition) {
    this.times = [time];
    this.waveforms = [waveform];
    this.conditions = [condition];
    this.weight = weightOf(waveform);
  }

  /** Nothing is known before this. */
  get start(): Ticks {
    return this.times[0];
  }

  record(time: Ticks, waveform: Waveform, condition: NetCondition): void {
    const { times, waveforms, conditions } = this;
    const last = times.length - 1;
    if (waveform === waveforms[last] && condition === conditions[last]) return;
    this.weight += weightOf(waveform);
    if (time > times[last]) {
      times.push(time);
      waveforms.push(waveform);
      conditions.push(condition);
    } else {
      // What lasted no time was never on the wire.
      this.weight -= weightOf(waveforms[last]);
      waveforms[last] = waveform;
      conditions[last] = condition;
    }
    if (this.weight > TRACE_CAPACITY) this.dropOlderHalf();
  }

  /** Forgets what came after `time`. If that is all, the wire is taken to have been as it first was. */
  dropAfter(time: Ticks): void {
    const length = this.indexAt(time) + 1;
    for (const waveform of this.waveforms.slice(length)) this.weight -= weightOf(waveform);
    for (const entries of [this.times, this.waveforms, this.conditions]) entries.length = length;
    this.times[0] = Math.min(this.times[0], time);
  }

  /** The entry in force at this time, or the first. */
  indexAt(time: Ticks): number {
    let [low, high] = [0, this.times.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.times[middle] <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  endOf(index: number): Ticks {
    return index + 1 < this.times.length ? this.times[index + 1] : Infinity;
  }

  valueAt(time: Ticks, index = this.indexAt(time)): VcdValue {
    return vcdValue(this.waveforms[index], this.conditions[index], time);
  }

  /** The first edge after `time`, or Infinity. An entry that takes over at the same value is no edge. */
  nextChange(time: Ticks): Ticks {
    for (let index = this.indexAt(time); ; index++) {
      const end = this.endOf(index);
      const edge = nextEdge(this.waveforms[index], time);
      if (edge < end || end === Infinity) return edge;
      if (this.valueAt(end, index + 1) !== this.valueAt(end - 1, index)) return end;
      time = end;
    }
  }

  private dropOlderHalf(): void {
    let count = 0;
    while (this.weight > TRACE_CAPACITY / 2 && count < this.times.length - 1)
      this.weight -= weightOf(this.waveforms[count++]);
    for (const entries of [this.times, this.waveforms, this.conditions]) entries.splice(0, count);
  }
}
