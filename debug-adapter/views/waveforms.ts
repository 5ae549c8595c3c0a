import { CPU_INTERRUPTS } from '../../emulator/chip/interrupts';
import { PADS } from '../../emulator/chip/pads';
import type { Ticks } from '../../emulator/core/time';
import type { Machine } from '../../emulator/machine';
import type { Target } from '../host/target';
import { CROWDED_DUTIES, type QueryOf, type WAVEFORMS, type WaveformsView } from '../protocol-views';
import { takesSources } from './explain-interrupt';
import { describePad } from './gpio';
import { SOURCE_NAMES } from './interrupts';
import { measure, rhythmOf } from './measure';
import { partAt } from './parts';
import { lineChannel, recorderOf } from './recorder';
import type { Trace } from './trace';

/** Setting a pad up changes it a few times too. */
const CHANGES_OF_A_BUSY_PAD = 5;
const DEFAULT_PADS = 10;
const DEFAULT_LINES = 6;

/** Periods that differ by less than this share, and a tick of rounding, are PWM rather than data. */
const PERIOD_TOLERANCE = 0.02;

/** The duty of the period that starts at this edge, if the next one is as long. */
function steadyDuty(trace: Trace, edge: Ticks): number | undefined {
  const edges = [edge];
  while (edges.length < 5 && Number.isFinite(edges[edges.length - 1]))
    edges.push(trace.nextChange(edges[edges.length - 1]));
  const period = edges[2] - edge;
  if (!(Math.abs(edges[4] - edges[2] - period) <= period * PERIOD_TOLERANCE + 1)) return undefined;
  const share = (edges[1] - edge) / period;
  return trace.valueAt(edge) === '1' ? share : 1 - share;
}

const crowded = (duty = NaN): string => CROWDED_DUTIES[Math.round(duty * (CROWDED_DUTIES.length - 1))] ?? '#';

/** Reduces a trace to one character a column, in time that depends on the columns and not on the edges. */
export function drawTrace(
  trace: Trace,
  { from, to, now, count }: { from: Ticks; to: Ticks; now: Ticks; count: number },
): { columns: string; edges: Ticks[] } {
  const edges: Ticks[] = [];
  let columns = '';
  let value = '';
  let next = -Infinity;
  for (let column = 0; column < count; column++) {
    const start = Math.max(trace.start, Math.floor(from + ((to - from) * column) / count));
    const end = Math.min(now, Math.floor(from + ((to - from) * (column + 1)) / count));
    if (end < start) {
      columns += ' ';
      continue;
    }
    // Nothing changes in most columns.
    if (next > end) {
      columns += value;
      continue;
    }
    const index = trace.indexAt(start);
    const wave = trace.waveforms[index];
    if (end - start >= 2 * wave.period && trace.endOf(index) > end) {
      columns += crowded(rhythmOf(wave)?.duty);
      continue;
    }
    if (next <= start) [value, next] = [trace.valueAt(start), trace.nextChange(start)];
    if (next <= end) {
      const edge = next;
      next = trace.nextChange(edge);
      if (next <= end) {
        // A fade comes as bursts. Pulses that software makes, or lone ones, show at their full height.
        const isBurst = trace.waveforms[trace.indexAt(next)].edges.length > 0;
        const duty = isBurst && trace.nextChange(next) <= end ? steadyDuty(trace, edge) : undefined;
        columns += crowded(duty);
        continue;
      }
      edges.push(edge);
      value = trace.valueAt(edge);
    }
    columns += value;
  }
  return { columns, edges };
}

function channelsInUse(machine: Machine): string[] {
  const recorder = recorderOf(machine);
  const pads = PADS.filter(({ number, name }) => {
    const isBusy = recorder.trace(name).times.length >= CHANGES_OF_A_BUSY_PAD;
    return isBusy || machine.pins.pads[number].driver.isActive || partAt(machine.board, number);
  });
  const { tally } = recorder;
  const lines = new Set(tally.sources.flatMap(({ taken }, source) => (taken > 0 ? [tally.lineOf(source)] : [])));
  return [
    ...pads.slice(0, DEFAULT_PADS).map(({ name }) => name),
    ...[...lines]
      .sort((a, b) => a - b)
      .slice(0, DEFAULT_LINES)
      .map(lineChannel),
  ];
}

function labelOf(machine: Machine, channel: string, labels: Target['pinLabels']): string {
  const pad = PADS.find(({ name }) => name === channel);
  if (pad) return labels[channel] ?? describePad(machine, pad).function;
  const line = CPU_INTERRUPTS.findIndex((_, number) => lineChannel(number) === channel);
  const { tally } = recorderOf(machine);
  const names = SOURCE_NAMES.filter((_, source) => tally.lineOf(source) === line);
  // The CPU's own source comes last, after those that are parked on its line.
  return (takesSources(line) ? names : names.slice(-1)).join(', ');
}

export function viewWaveforms(
  machine: Machine,
  query: QueryOf<typeof WAVEFORMS>,
  labels: Target['pinLabels'],
): WaveformsView {
  const { now } = machine;
  const to = Math.max(query.span, Math.min(query.end ?? now, now));
  const from = to - query.span;
  const range = query.between ?? [from, to];
  const traces = (query.channels ?? channelsInUse(machine)).map((name) => {
    const trace = recorderOf(machine).trace(name);
    return {
      name,
      label: labelOf(machine, name, labels),
      ...drawTrace(trace, { from, to, now, count: query.columns }),
      rhythm: measure(trace, Math.min(...range), Math.min(Math.max(...range), now)),
    };
  });
  return { from, to, traces };
}
