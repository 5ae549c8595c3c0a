/**
 * Bits on clocked lines, a run at a time. Data is packed highest bit first, and each clock cycle takes one bit for
 * each lane, so lane 0 carries the most significant.
 */
import type { Ticks } from '../../core/time';
import { edgesUntil, edgeTime, type Level, type Waveform } from '../../core/waveform';

export interface Lane {
  readonly data: Uint8Array;
  readonly index: number;
  readonly count: number;
}

/** When the clock edge of a cycle falls, not yet rounded up to a tick. */
export type CycleTimes = (cycle: number) => number;

export const bitAt = (data: Uint8Array, position: number): Level =>
  ((data[position >> 3] >> (7 - (position & 7))) & 1) as Level;

/** Every second edge of a clock: edge number `edge` belongs to `cycle`. */
export function cycleTimes(clock: Waveform, edge: number, cycle: number): CycleTimes {
  const { start, edges, period } = clock;
  if (edges.length !== 2 || period === Infinity) return (each) => edgeTime(clock, edge + 2 * (each - cycle));
  const [phase, skipped] = [edges[edge % 2], Math.floor(edge / 2) - cycle];
  return (each) => start + (each + skipped) * period + phase;
}

/** By the number of lanes: the bits of a byte that the first lane carries. */
const FIRST_LANE_BITS: Readonly<Record<number, number>> = { 1: 0xff, 2: 0xaa, 4: 0x88, 8: 0x80 };

/** When a lane toggles, from level `initial` and over cycles `from` to before `to`, as offsets from `origin`. */
export function laneEdges(
  { data, index, count }: Lane,
  [from, to]: readonly [number, number],
  initial: Level,
  timeOf: CycleTimes,
  origin: Ticks,
): number[] {
  const edges: number[] = [];
  const mask = FIRST_LANE_BITS[count] >> index;
  const shift = Math.log2(count) | 0;
  let level: number = initial;
  for (let position = from << shift, end = to << shift; position < end;) {
    const differing = ((data[position >> 3] ^ -level) & mask) << (24 + (position & 7));
    if (differing === 0) {
      position = (position | 7) + 1;
      continue;
    }
    position += Math.clz32(differing);
    const time = timeOf(position >> shift);
    if (position >= end || time === Infinity) break;
    edges.push(time - origin);
    level ^= 1;
  }
  return edges;
}

/** A burst whose edges are worked out when something first looks at them, which mostly nothing does. */
export class LazyBurst implements Waveform {
  readonly period = Infinity;
  readonly #draw: () => readonly number[];
  #edges?: readonly number[];

  constructor(
    readonly initial: Level,
    readonly start: Ticks,
    draw: () => readonly number[],
  ) {
    this.#draw = draw;
    Object.freeze(this);
  }

  get edges(): readonly number[] {
    return (this.#edges ??= this.#draw());
  }
}

/** Sets the lane's bits to what `input` was just before each cycle's edge. The bits must be clear. */
export function sampleLane(
  { data, index, count }: Lane,
  [from, to]: readonly [number, number],
  input: Waveform,
  timeOf: CycleTimes,
): void {
  let passed = edgesUntil(input, Math.ceil(timeOf(from)) - 1);
  let next = edgeTime(input, passed);
  let level = input.initial ^ (passed % 2);
  for (let cycle = from; cycle < to; cycle++) {
    if (next !== Infinity) for (const time = timeOf(cycle); next < time; level ^= 1) next = edgeTime(input, ++passed);
    else if (!level) return;
    const position = cycle * count + index;
    data[position >> 3] |= level << (7 - (position & 7));
  }
}
