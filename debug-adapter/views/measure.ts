import { TICKS_PER_SECOND, type Ticks } from '../../emulator/core/time';
import { edgesUntil, edgeTime, levelAt, type Waveform } from '../../emulator/core/waveform';
import type { Rhythm } from '../protocol-views';
import type { Trace } from './trace';

/** How long the level differs from the initial one, from the waveform's start up to `offset` into one period. */
function toggledWithin({ edges }: Waveform, offset: number): number {
  let total = 0;
  for (let index = 0; index < edges.length && edges[index] < offset; index += 2)
    total += Math.min(edges[index + 1] ?? Infinity, offset) - edges[index];
  return total;
}

function toggledUntil(wave: Waveform, time: Ticks): number {
  const offset = time - wave.start;
  const repeats = wave.period === Infinity ? 0 : Math.max(0, Math.floor((offset - wave.edges[0]) / wave.period));
  if (repeats === 0) return toggledWithin(wave, offset);
  return repeats * toggledWithin(wave, Infinity) + toggledWithin(wave, offset - repeats * wave.period);
}

function highTime(wave: Waveform, from: Ticks, to: Ticks): number {
  const toggled = toggledUntil(wave, to) - toggledUntil(wave, from);
  return wave.initial ? to - from - toggled : toggled;
}

/** Of a waveform that repeats. */
export function rhythmOf(wave: Waveform): Rhythm | undefined {
  if (wave.period === Infinity) return undefined;
  const toggled = toggledWithin(wave, Infinity) / wave.period;
  return { hz: (wave.edges.length / 2) * (TICKS_PER_SECOND / wave.period), duty: wave.initial ? 1 - toggled : toggled };
}

/** The count, first and last of the edges to `level` from `from` to `to`, both included. It costs nothing per edge. */
function edgesTo(trace: Trace, level: number, from: Ticks, to: Ticks): { count: number; first: Ticks; last: Ticks } {
  const found = { count: 0, first: Infinity, last: -Infinity };
  const add = (count: number, first: Ticks, last: Ticks): void => {
    found.count += count;
    found.first = Math.min(found.first, first);
    found.last = last;
  };
  const { times, waveforms } = trace;
  for (let index = trace.indexAt(from); index < times.length && times[index] <= to; index++) {
    const [start, wave] = [times[index], waveforms[index]];
    const takesOverWithEdge =
      index > 0 &&
      start >= from &&
      levelAt(wave, start) === level &&
      levelAt(waveforms[index - 1], start - 1) !== level;
    if (takesOverWithEdge) add(1, start, start);
    if (wave.edges.length === 0) continue;
    // Edge number n, from 0, leaves the initial level when n is even.
    const parity = wave.initial === level ? 1 : 0;
    let first = edgesUntil(wave, Math.max(start, from - 1));
    let last = edgesUntil(wave, Math.min(trace.endOf(index) - 1, to)) - 1;
    if (first % 2 !== parity) first++;
    if (last % 2 !== parity) last--;
    if (last >= first) add((last - first) / 2 + 1, edgeTime(wave, first), edgeTime(wave, last));
  }
  return found;
}

/** Mean frequency and duty over the whole periods between two times. Undefined if not even one fits. */
export function measure(trace: Trace, from: Ticks, to: Ticks): Rhythm | undefined {
  const rising = edgesTo(trace, 1, from, to);
  const { count, first, last } = rising.count > 1 ? rising : edgesTo(trace, 0, from, to);
  if (count < 2 || last === first) return undefined;
  let high = 0;
  for (let index = trace.indexAt(first); trace.times[index] < last; index++)
    high += highTime(trace.waveforms[index], Math.max(first, trace.times[index]), Math.min(last, trace.endOf(index)));
  return { hz: ((count - 1) * TICKS_PER_SECOND) / (last - first), duty: high / (last - first) };
}
