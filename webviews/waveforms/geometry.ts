import { CROWDED_DUTIES } from '../../debug-adapter/protocol-views';
import { TICKS_PER_SECOND, type Ticks } from '../../emulator/core/time';

export const TRACE_HEIGHT = 26;
const [TOP, BOTTOM] = [2, TRACE_HEIGHT - 2];
const MIDDLE = TRACE_HEIGHT / 2;

export interface TracePaths {
  line: string;
  /** Under a high level, and as high as the duty where a periodic signal is too fast to draw. */
  fill: string;
  /** Where edges are too close to tell apart. */
  crowded: string;
  floating: string;
  contended: string;
}

/** SVG paths for a trace's columns, with one unit of x for each. */
export function tracePaths(columns: string): TracePaths {
  const paths = { line: '', fill: '', crowded: '', floating: '', contended: '' };
  let isJoined = false;
  for (const { 0: run, index: left } of columns.matchAll(/(.)\1*/g)) {
    const [value] = run;
    const right = left + run.length;
    const box = (top: number): string => `M${left} ${BOTTOM}V${top}H${right}V${BOTTOM}Z`;
    const isLevel = value === '0' || value === '1';
    if (isLevel) {
      const y = value === '1' ? TOP : BOTTOM;
      paths.line += `${isJoined ? 'L' : 'M'}${left} ${y}H${right}`;
      if (value === '1') paths.fill += box(TOP);
    } else if (value === 'z') {
      paths.floating += `M${left} ${MIDDLE}H${right}`;
    } else if (value === 'x') {
      paths.contended += box(TOP);
    } else if (value === '#') {
      paths.crowded += box(TOP);
    } else if (value !== ' ') {
      paths.fill += box(TOP);
      paths.crowded += box(BOTTOM - ((BOTTOM - TOP) * CROWDED_DUTIES.indexOf(value)) / (CROWDED_DUTIES.length - 1));
    }
    isJoined = isLevel;
  }
  return paths;
}

/** Round times for about `count` marks on a ruler. */
export function rulerMarks(from: Ticks, to: Ticks, count: number): { step: Ticks; times: Ticks[] } {
  const rough = (to - from) / TICKS_PER_SECOND / Math.max(1, count);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10) * decade * TICKS_PER_SECOND;
  const first = Math.ceil(from / step);
  return {
    step,
    times: Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step),
  };
}

/** The nearest edge, if one is within `reach`. */
export function snap(time: Ticks, edges: readonly Ticks[], reach: Ticks): Ticks {
  const nearest = edges.reduce((best, edge) => (Math.abs(edge - time) < Math.abs(best - time) ? edge : best), Infinity);
  return Math.abs(nearest - time) <= reach ? nearest : Math.round(time);
}
