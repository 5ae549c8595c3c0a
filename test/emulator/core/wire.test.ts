import assert from 'node:assert/strict';
import { Simulation } from '../../../emulator/core/simulation';
import { edgesUntil, inverted, levelAt, nextEdge, waveform } from '../../../emulator/core/waveform';
import { EdgeListener, Wire } from '../../../emulator/core/wire';

describe('waveforms and wires', () => {
  const pwm = waveform(0, 100, [0, 6], 24);

  it('give levels and edges at any time', () => {
    assert.deepEqual(
      [99, 100, 105, 106, 123, 124].map((time) => levelAt(pwm, time)),
      [0, 1, 1, 0, 0, 1],
    );
    assert.deepEqual([levelAt(inverted(pwm), 100), nextEdge(pwm, 106), edgesUntil(pwm, 100 + 24e9)], [0, 124, 2e9 + 1]);
    assert.deepEqual([levelAt(waveform(1, 0, [5]), 1e9), nextEdge(waveform(1, 0, [5]), 5)], [0, Infinity]);
  });

  it('make events only while something listens', () => {
    const sim = new Simulation();
    const wire = new Wire(sim);
    const edges: number[] = [];
    const listener = new EdgeListener(sim, wire, () => edges.push(sim.now));
    wire.drive(pwm);
    assert.equal(sim.scheduler.nextDue, Infinity);
    sim.scheduler.advanceTo(101);
    listener.listen(true);
    sim.scheduler.advanceTo(127);
    wire.set(0);
    assert.deepEqual([edges, sim.scheduler.nextDue], [[106, 124, 127], Infinity]);
  });

  it('tell how long a value that was computed from them holds', () => {
    const sim = new Simulation();
    const wire = new Wire(sim, pwm);
    assert.deepEqual(
      [() => 1, () => wire.level, () => sim.now].map((compute) => sim.scheduler.steadyUntil(compute)),
      [Infinity, 100, undefined],
    );
  });
});
