import assert from 'node:assert/strict';
import { ScenarioRunner } from '../../../emulator/board/scenario-runner';
import type { PartSettings } from '../../../emulator/config/parts';
import { parseScenario } from '../../../emulator/config/scenario';
import { fromMicroseconds, fromMilliseconds } from '../../../emulator/core/time';
import { PinBench } from '../../support/pin-bench';

const PARTS: PartSettings[] = [
  { type: 'button', id: 'key', pin: 4, activeLevel: 1 },
  { type: 'led', id: 'lamp', pin: 4 },
  { type: 'encoder', id: 'knob', pinA: 6, pinB: 7 },
  { type: 'ws2812', id: 'strip', pin: 18 },
];

function start(...steps: string[]) {
  const { machine } = new PinBench(PARTS);
  const { value, diagnostics } = parseScenario(`steps:\n${steps.map((step) => `- ${step}\n`).join('')}`, PARTS);
  assert.deepEqual(diagnostics, []);
  const runner = new ScenarioRunner(machine, value!);
  const runTo = (milliseconds: number, slice = Infinity) => {
    const end = fromMilliseconds(milliseconds);
    while (runner.step && !runner.failure && machine.now < end) runner.run(Math.min(end, machine.now + slice));
  };
  const print = (text: string) => Buffer.from(text).forEach((byte) => machine.console.print(byte));
  return { machine, runner, runTo, print };
}

describe('a scenario', () => {
  it('acts at the same times however the run is cut', () => {
    for (const slice of [Infinity, fromMicroseconds(77)]) {
      const { machine, runner, runTo } = start(
        'delay: 1.5ms',
        'press-button: key',
        'expect-led: { id: lamp, state: on }',
        'delay: 500us',
        'release-button: key',
        'expect-pin: { pin: 4, level: float }',
        'turn-encoder: { id: knob, steps: -2, step-time: 1ms }',
        'expect-pin: { pin: 6, level: 1 }',
        'set-voltage: { pin: 9, volts: 2 }',
        'write-serial: "é\\r"',
      );
      runTo(100, slice);
      assert.deepEqual([runner.step, runner.failure], [undefined, undefined]);
      assert.deepEqual(
        machine.inputLog.map(({ time }) => time),
        [1.5, 2, 2, 4, 4].map(fromMilliseconds),
      );
      assert.deepEqual(machine.inputLog[4].input, { kind: 'serial', bytes: [0xc3, 0xa9, 13] });
    }
  });

  it('sets what the sensors feel, and expects a voltage', () => {
    const { machine, runner, runTo } = start(
      'set-temperature: { celsius: -12.5 }',
      'set-supply: { volts: 2.4 }',
      'set-touch: { pin: 3, touched: true }',
      'set-touch: { pin: 5, touched: true }',
      'set-touch: { pin: 5, touched: False }',
      'set-voltage: { pin: 9, volts: 1.2 }',
      'expect-voltage: { pin: 9, volts: 1.22 }',
      'expect-voltage: { pin: 9, volts: 1.25, tolerance: 0.04 }',
    );
    runTo(1);
    const { environment } = machine.board;
    assert.deepEqual([environment.celsius, environment.supplyVolts], [-12.5, 2.4]);
    assert.deepEqual([environment.isTouched(3), environment.isTouched(5)], [true, false]);
    assert.equal(runner.failure, 'GPIO9 is 1.200 V at 0.000000 s, and should be within 0.04 V of 1.25 V.');
  });

  it('waits for texts in order, also for one that came during a delay', () => {
    const { runner, runTo, print } = start('wait-serial: a', 'delay: 2ms', 'wait-serial: b', 'wait-serial: b');
    print('ba');
    runTo(1);
    print('b');
    runTo(10);
    assert.equal(runner.step?.action, 'wait-serial');
    print('b');
    runTo(11);
    assert.equal(runner.step, undefined);
  });

  it('stops at the step that fails, and says what it found', () => {
    const failures = {
      'expect-pin: { pin: 0, level: 0 }': 'GPIO0 is 1 at 0.001000 s, and should be 0.',
      'expect-pin: { pin: 5, level: 0 }': 'GPIO5 is floating at 0.001000 s, and should be 0.',
      'expect-colors: { id: strip, colors: ["#FF8000"] }':
        'The strip "strip" is #000000 at 0.001000 s, and should be #ff8000.',
    };
    for (const [step, message] of Object.entries(failures)) {
      const { machine, runner, runTo } = start('delay: 1ms', step, 'press-button: key');
      runTo(10);
      assert.deepEqual([runner.failure, machine.inputLog], [message, []]);
    }
  });
});
