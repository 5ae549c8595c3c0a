import { steady, waveform, type Level, type Waveform } from '../../core/waveform';
import type { PwmTimer } from './pwm-timer';

/** A duty has four bits of fraction. */
export const DUTY_PER_COUNT = 16;

/** The output from the timer's present period on, or for that period alone. */
export function pwmWaveform(timer: PwmTimer, hpoint: number, duty: number, repeats: boolean): Waveform {
  const { clock, range, period: first } = timer;
  // The fraction is spread evenly over sixteen periods.
  const widthIn = (period: number): number => {
    const turn = period % DUTY_PER_COUNT;
    return Math.floor(((turn + 1) * duty) / DUTY_PER_COUNT) - Math.floor((turn * duty) / DUTY_PER_COUNT);
  };
  const levelAt = (period: number, count: number): Level =>
    hpoint < range && (count - hpoint + range) % range < widthIn(period) ? 1 : 0;
  if (!clock.running) return steady(levelAt(first, timer.count));

  const periods = repeats ? Math.max(timer.patternLength, duty % DUTY_PER_COUNT ? DUTY_PER_COUNT : 1) : 1;
  const origin = timer.cycleOf(first);
  const offsetOf = (period: number, count: number): number => (timer.cycleOf(period, count) - origin) * clock.period;
  const initial = levelAt(first + periods - 1, range - 1);
  const edges: number[] = [];
  for (let period = first; period < first + periods; period++) {
    const points = [0, hpoint % range, (hpoint + widthIn(period)) % range].sort((a, b) => a - b);
    for (const count of points) {
      if (levelAt(period, count) !== (initial ^ (edges.length % 2))) edges.push(offsetOf(period, count));
    }
  }
  return waveform(initial, clock.timeOf(origin), edges, repeats ? offsetOf(first + periods, 0) : Infinity);
}
