import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Simulation } from '../../../emulator/core/simulation';
import { fromMicroseconds, fromSeconds } from '../../../emulator/core/time';
import { assertProperty } from '../../support/properties';

describe('the scheduler', () => {
  it('fires timers in order of time, then of creation, each at its own time', () => {
    const sim = new Simulation();
    const fired: string[] = [];
    const timers = ['a', 'b', 'c', 'd'].map((name) => sim.timer(() => fired.push(`${name}@${sim.now}`)));
    [
      [2, 10],
      [1, 5],
      [0, 10],
      [3, 7],
      [1, 20],
    ].forEach(([index, time]) => timers[index].at(time));
    timers[3].cancel();
    sim.scheduler.advanceTo(15);
    const snapshot = sim.store.save();
    sim.scheduler.advanceTo(30);
    sim.store.restore(snapshot);
    sim.scheduler.advanceTo(30);
    assert.deepEqual(fired, ['a@10', 'c@10', 'b@20', 'b@20']);
  });
});

describe('a clock', () => {
  it('does not drift in a day', () => {
    const sim = new Simulation();
    const crystal = sim.clock().oscillate(32768);
    const divided = sim.clock().follow(sim.clock().oscillate(80e6), 694 + 7 / 16);
    sim.scheduler.advanceTo(fromSeconds(86400));
    assert.deepEqual([crystal.cycles, divided.cycles], [32768 * 86400, Number((80_000_000n * 86400n * 16n) / 11111n)]);
  });

  it('gives the first tick of each cycle', () => {
    assertProperty(
      fc.property(fc.double({ min: 1, max: 480e6, noNaN: true }), fc.integer({ min: 1, max: 1e6 }), (hz, cycle) => {
        const clock = new Simulation().clock().oscillate(hz);
        const time = clock.timeOf(cycle);
        assert.deepEqual([clock.cyclesAt(time - 1), clock.cyclesAt(time)], [cycle - 1, cycle]);
      }),
    );
  });

  it('moves its timers when its source changes frequency, and holds them while gated', () => {
    const sim = new Simulation();
    const source = sim.clock().oscillate(1e6);
    const clock = sim.clock().follow(source, 10);
    let firedAt = 0;
    clock.timer(() => (firedAt = sim.now)).afterCycles(10);
    sim.scheduler.advanceTo(fromMicroseconds(55));
    source.setGated(true);
    sim.scheduler.advanceTo(fromMicroseconds(1055));
    assert.equal(clock.cycles, 5);
    source.oscillate(2e6).setGated(false);
    sim.scheduler.advanceTo(fromSeconds(1));
    assert.equal(firedAt, fromMicroseconds(1055 + 4.5 * 5));
  });
});
