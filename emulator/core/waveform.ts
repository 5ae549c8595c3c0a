import type { Ticks } from './time';

export type Level = 0 | 1;

/**
 * A level as a function of time: a constant, a burst such as a UART frame, or a repeating pattern such as PWM.
 * Wires carry these rather than edges, so a fast signal costs nothing until something listens. They are frozen.
 */
export interface Waveform {
  /** The level before the first edge. */
  readonly initial: Level;
  readonly start: Ticks;
  /** When the level toggles, as ascending offsets from `start`. An edge falls on the next whole tick. */
  readonly edges: readonly number[];
  /** The edges, even in number, repeat at this interval. Infinity for a burst. */
  readonly period: number;
}

export function waveform(initial: Level, start: Ticks, edges: readonly number[], period = Infinity): Waveform {
  return edges.length === 0 ? steady(initial) : Object.freeze({ initial, start, edges, period });
}

export const LOW: Waveform = Object.freeze({ initial: 0, start: 0, edges: [], period: Infinity });
export const HIGH: Waveform = Object.freeze({ ...LOW, initial: 1 });

export function steady(level: number | boolean): Waveform {
  return level ? HIGH : LOW;
}

/** By identity, because looking at the edges of a long burst would have them worked out. */
export function isSteady(wave: Waveform): boolean {
  return wave === LOW || wave === HIGH;
}

export function inverted(wave: Waveform): Waveform {
  return waveform(wave.initial ? 0 : 1, wave.start, wave.edges, wave.period);
}

export function sameWaveform(a: Waveform, b: Waveform): boolean {
  if (a === b) return true;
  if (a.initial !== b.initial || a.start !== b.start || a.period !== b.period) return false;
  return a.edges.length === b.edges.length && a.edges.every((edge, index) => edge === b.edges[index]);
}

/** When edge number `index` (from 0) falls; Infinity past the end of a burst. */
export function edgeTime({ start, edges, period }: Waveform, index: number): Ticks {
  if (index < edges.length) return Math.ceil(start + edges[index]);
  if (period === Infinity) return Infinity;
  return Math.ceil(start + Math.floor(index / edges.length) * period + edges[index % edges.length]);
}

/** How many edges have fallen up to and including `time`. */
export function edgesUntil(wave: Waveform, time: Ticks): number {
  const count = wave.edges.length;
  if (count === 0) return 0;
  // The search spans a period either side, which absorbs rounding.
  const repeats = Math.max(0, Math.floor((time - wave.start) / wave.period));
  let low = Math.max(0, repeats - 1) * count;
  let high = (repeats + 2) * count;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (edgeTime(wave, middle) <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function levelAt(wave: Waveform, time: Ticks): Level {
  return (wave.initial ^ (edgesUntil(wave, time) % 2)) as Level;
}

/** The first edge later than `time`, or Infinity. */
export function nextEdge(wave: Waveform, time: Ticks): Ticks {
  return edgeTime(wave, edgesUntil(wave, time));
}
