import fc from 'fast-check';
import assert from 'node:assert/strict';
import { measure } from '../../../debug-adapter/views/measure';
import { recorderOf } from '../../../debug-adapter/views/recorder';
import { Trace, TRACE_CAPACITY } from '../../../debug-adapter/views/trace';
import { exportVcd } from '../../../debug-adapter/views/vcd-export';
import { drawTrace, viewWaveforms } from '../../../debug-adapter/views/waveforms';
import { LOW, steady, waveform } from '../../../emulator/core/waveform';
import { PinBench } from '../../support/pin-bench';
import { assertProperty } from '../../support/properties';

const SECOND = 960e6;

function pulses(hz: number, dutyPercent: number, microseconds: number) {
  const chip = new PinBench([{ type: 'pulse-source', pin: 5, hz, dutyPercent }]);
  recorderOf(chip.machine);
  chip.advance(microseconds);
  return chip.machine;
}

describe('the waveform view', () => {
  it('keeps a second of 40 MHz as a few entries, and sends a character a column', () => {
    const machine = pulses(40e6, 25, 1e6);
    assert.ok(recorderOf(machine).trace('GPIO5').times.length < 4);
    const [trace] = viewWaveforms(machine, { span: SECOND / 2, columns: 500 }, {}).traces;
    // A quarter of the way from a to u.
    assert.deepEqual([trace.name, trace.columns, trace.edges], ['GPIO5', 'f'.repeat(500), []]);
    assert.deepEqual(trace.rhythm, { hz: 40e6, duty: 0.25 });
  });

  it('draws levels, lone pulses, floating, and nothing for the future', () => {
    const trace = new Trace(0, LOW, 'floating');
    for (const [time, level] of [
      [15, 0],
      [35, 1],
      [55, 0],
      [72, 1],
      [73, 0],
    ])
      trace.record(time, steady(level), 'driven');
    assert.deepEqual(drawTrace(trace, { from: 0, to: 120, now: 95, count: 12 }), {
      columns: 'z001100#00  ',
      edges: [15, 35, 55],
    });
  });

  it('measures between cursors that sit on two edges, and nothing within one period', () => {
    const machine = pulses(1000, 30, 10_000);
    const look = (between?: [number, number]) =>
      viewWaveforms(machine, { channels: ['GPIO5'], span: SECOND / 200, columns: 500, between }, {}).traces[0];
    const [first, , third] = look().edges;
    assert.deepEqual(look([third, first]).rhythm, { hz: 1000, duty: 0.3 });
    assert.equal(look([first, third - 1]).rhythm, undefined);
  });

  it('measures any mixture of levels, bursts and PWM as counting tick by tick does', () => {
    const small = fc.integer({ min: 1, max: 9 });
    const piece = fc.record({
      length: fc.integer({ min: 1, max: 60 }),
      initial: fc.constantFrom(0, 1),
      lead: small,
      on: small,
      off: small,
      kind: fc.nat(2),
    });
    assertProperty(
      fc.property(fc.array(piece, { minLength: 1, maxLength: 8 }), fc.nat(30), (pieces, skipped) => {
        const trace = new Trace(0, LOW, 'driven');
        const levels = [0];
        for (const { length, initial, lead, on, off, kind } of pieces) {
          const start = levels.length;
          trace.record(
            start,
            waveform(initial as 0 | 1, start, kind ? [lead, lead + on] : [], kind === 2 ? lead + on + off : Infinity),
            'driven',
          );
          for (let tick = 0; tick < length; tick++) {
            const phase = kind === 2 ? tick % (lead + on + off) : tick;
            levels.push(initial ^ Number(kind > 0 && phase >= lead && phase < lead + on));
          }
        }
        const edgesTo = (level: number) =>
          levels.flatMap((each, tick) =>
            tick >= Math.max(1, skipped) && each === level && levels[tick - 1] !== level ? [tick] : [],
          );
        const edges = edgesTo(1).length > 1 ? edgesTo(1) : edgesTo(0);
        const whole = levels.slice(edges[0], edges.at(-1));
        const expected =
          edges.length < 2
            ? undefined
            : { hz: ((edges.length - 1) * SECOND) / whole.length, duty: whole.filter(Boolean).length / whole.length };
        assert.deepEqual(measure(trace, skipped, levels.length - 1), expected);
      }),
      { numRuns: 500 },
    );
  });

  it('forgets the oldest changes when it is full', () => {
    const trace = new Trace(0, LOW, 'driven');
    const end = 5 * TRACE_CAPACITY;
    for (let time = 1; time <= end; time++) trace.record(time, steady(time % 2), 'driven');
    assert.ok(trace.times.length <= TRACE_CAPACITY && trace.times.length >= TRACE_CAPACITY / 2);
    assert.equal(drawTrace(trace, { from: 0, to: end, now: end, count: 5 }).columns.slice(0, 3), '   ');
    assert.equal(measure(trace, 0, end)?.hz, SECOND / 2);
  });

  it('exports a value change dump, and refuses one that would be huge', () => {
    const chip = new PinBench();
    recorderOf(chip.machine);
    for (const level of [1, 0, 'float'] as const) {
      chip.advance(1);
      chip.apply(5, level);
    }
    chip.advance(1);
    const text = exportVcd(chip.machine, { channels: ['GPIO5', 'INT3'], from: 0, to: SECOND });
    assert.match(text, /^\$timescale 1ns \$end\n.*\n\$var wire 1 A GPIO5 \$end\n\$var wire 1 B INT3 \$end\n/);
    assert.equal(text.split('$enddefinitions $end\n')[1], '#0\nzA\n0B\n#1000\n1A\n#2000\n0A\n#3000\nzA\n#4000\n');
    assert.throws(() => exportVcd(pulses(40e6, 50, 1e6), { channels: ['GPIO5'], from: 0, to: SECOND }), /Zoom in/);
  });
});
