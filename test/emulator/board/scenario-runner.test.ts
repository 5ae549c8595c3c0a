import assert from 'node:assert/strict';
import { ScenarioRunner } from '../../../emulator/board/scenario-runner';
import type { PartSettings } from '../../../emulator/config/parts';
import { parseScenario } from '../../../emulator/config/scenario';
import { fromMicroseconds, fromMilliseconds } from '../../../emulator/core/time';
import { PinBench } from '../../support/pin-bench';
import { PEER, TwaiBench } from '../../support/twai-bench';

const PARTS: PartSettings[] = [
  { type: 'button', id: 'key', pin: 4, activeLevel: 1 },
  { type: 'led', id: 'lamp', pin: 4 },
  { type: 'encoder', id: 'knob', pinA: 6, pinB: 7 },
  { type: 'ws2812', id: 'strip', pin: 18 },
  { type: 'potentiometer', id: 'dial', pin: 10 },
  { type: 'i2c-ssd1306', id: 'oled', sda: 11, scl: 12 },
];

const parse = (steps: string[]) =>
  parseScenario(`steps:\n${steps.map((step) => `- ${step}\n`).join('')}`, [...PARTS, PEER]);
const start = (...steps: string[]) => startOn(new PinBench(PARTS), ...steps);

function startOn({ machine }: PinBench, ...steps: string[]) {
  const { value, diagnostics } = parse(steps);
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
      'set-potentiometer: { id: dial, percent: 10 }',
      'expect-voltage: { pin: 10, volts: 0.33, tolerance: 0 }',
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

  it('sends TWAI frames, and expects each only once', () => {
    const chip = new TwaiBench();
    const { runner, runTo } = startOn(
      chip,
      'send-twai: { id: bus, identifier: 0x7ff, data: [1, 0x80] }',
      'expect-twai: { id: bus, identifier: 0x123, data: [7] }',
      'delay: 500us',
      'expect-twai: { id: bus, identifier: 0x123, within: 1ms }',
    );
    chip.send([0x01, 0x24, 0x60, 7]);
    runTo(10);
    assert.deepEqual(chip.take(5), [0x02, 0xff, 0xe0, 1, 0x80]);
    assert.match(
      runner.failure!,
      /^The TWAI peer "bus" has not received the frame 0x123 by 0.0016\d+ s. The last that it received is 0x123 \[1\] 07.$/,
    );
  });

  it('refuses frames that cannot be', () => {
    const messages = {
      'identifier: 0x800, extended: false': /at most 0x7ff/,
      'identifier: 1, remote: true, data: [1]': /remote frame has no data/,
      'identifier: 1, data: [ff]': /from 0x00 to 0xff/,
      'identifier: 1, data: 01 02': /list of up to 8 bytes/,
    };
    for (const [fields, message] of Object.entries(messages))
      assert.match(parse([`send-twai: { id: bus, ${fields} }`]).diagnostics[0].message, message);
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
      'expect-pixels: { id: oled, x: 3, y: 4, rows: ["..", ".#"] }':
        'Row 5 of the display "oled", from column 3, is ".." at 0.001000 s, and should be ".#".',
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
