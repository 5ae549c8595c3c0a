import assert from 'node:assert/strict';
import { Timeline } from '../../../debug-adapter/history/timeline';
import { Traveller, type Journey } from '../../../debug-adapter/history/traveller';
import { loadTarget } from '../../../debug-adapter/host/target';
import { fromMilliseconds, fromSeconds } from '../../../emulator/core/time';
import { Machine } from '../../../emulator/machine';
import { EXAMPLE, EXAMPLE_ELF } from '../../examples/example';
import { fingerprint } from '../../support/fingerprint';

function finish<T>(journey: Journey<T>) {
  for (;;) {
    const step = journey.next(fromSeconds(1));
    if (step.done) return step.value;
  }
}

function recorded(cap: number, inputAt: (round: number) => number[]) {
  const machine = new Machine(loadTarget({ firmware: EXAMPLE_ELF, config: EXAMPLE }).options);
  const timeline = new Timeline(machine, cap);
  const states = new Map<number, unknown>();
  for (let round = 0; round < 100; round++) {
    timeline.record(() => machine.run(machine.now + fromMilliseconds(7)));
    if (round % 2 === 0) timeline.mark();
    machine.input({ kind: 'pin', pin: 4, level: round % 3 ? 1 : 0 });
    machine.input({ kind: 'memory', address: 0x3ffd0000, bytes: inputAt(round) });
    if (round % 11 === 0) states.set(machine.now, fingerprint(machine));
  }
  timeline.mark();
  return { machine, timeline, states, traveller: new Traveller(machine, timeline) };
}

describe('the timeline', () => {
  const CAP = 3 << 20;

  it('thins out to stay under its cap, and still reaches every moment bit for bit', () => {
    const { machine, timeline, states, traveller } = recorded(CAP, (round) => [round]);
    assert.ok(recorded(Infinity, (round) => [round]).timeline.weight > 2 * CAP);
    const times = [...states.keys()];
    for (const time of [...times.toReversed(), ...times]) {
      finish(traveller.goTo(time));
      assert.deepEqual(fingerprint(machine), states.get(time));
      assert.ok(timeline.weight <= CAP);
    }
    assert.equal(timeline.start, 0);
  });

  it('stops growing long before a generous cap', () => {
    const { machine, timeline } = recorded(Infinity, (round) => [round]);
    const weightAfter = (checkpoints: number) => {
      for (let count = 0; count < checkpoints; count++) {
        timeline.record(() => machine.run(machine.now + fromMilliseconds(1)));
        timeline.mark();
      }
      return timeline.weight;
    };
    const early = weightAfter(200);
    assert.ok(weightAfter(300) < early * 1.1);
    assert.equal(timeline.start, 0);
  });

  it('gives up its oldest part when the inputs alone would outgrow the cap', () => {
    const { machine, timeline, states, traveller } = recorded(CAP, (round) => Array(8192).fill(round));
    assert.ok(timeline.start > 0 && timeline.weight <= CAP);
    const time = [...states.keys()].find((each) => each >= timeline.start)!;
    finish(traveller.goTo(time));
    assert.deepEqual(fingerprint(machine), states.get(time));
  });
});
