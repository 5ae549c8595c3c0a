import assert from 'node:assert/strict';
import { boot, requireFirmwareSet, type Session } from '../support/firmware-set';
import { evaluate } from '../support/prompt';

const NAME = 'circuitpython-7.2';
const IMPORTS = 'import alarm, analogio, countio, os, pwmio, time, touchio, watchdog, microcontroller as mc';

/** The flash with another code.py, of up to a sector. CircuitPython lets only a USB host write to its drive. */
function withCode(flash: Uint8Array, code: string) {
  const image = Buffer.from(flash);
  image.writeUInt32LE(code.length, image.lastIndexOf('CODE    PY ') + 28);
  image.write(code, image.lastIndexOf('print("Hello World!")'));
  return { flashSize: image.length, flash: [{ address: 0, data: new Uint8Array(image) }] };
}

describe("CircuitPython's drivers", () => {
  requireFirmwareSet();

  let session: Session;
  const say = (line: string, meanwhile?: () => void) => evaluate(session, line, meanwhile);
  const setPin = (pin: number, level: 0 | 1) => session.machine.input({ kind: 'pin', pin, level });
  const touch = (pin: number) => session.machine.input({ kind: 'touch', pin, touched: true });

  function enterPrompt() {
    session.waitFor('Press any key to enter the REPL', 15);
    session.type('\r');
    session.waitFor('>>> ', 5);
    say(IMPORTS);
  }

  before(() => {
    session = boot(NAME);
    enterPrompt();
  });

  it('give calibrated volts on both ADCs, and the temperature', () => {
    for (const [pin, volts] of [
      [1, 1.2],
      [8, 0.1],
      [12, 2.4],
    ]) {
      session.machine.input({ kind: 'voltage', pin, volts });
      const measured = say(`analogio.AnalogIn(mc.pin.GPIO${pin}).value * 3.3 / 65535`);
      assert.ok(Math.abs(Number(measured) - volts) < 0.003, measured);
    }
    session.machine.input({ kind: 'temperature', celsius: 41 });
    assert.equal(say('round(mc.cpu.temperature)'), '41');
  });

  it('make PWM', () => {
    say('p = pwmio.PWMOut(mc.pin.GPIO5, frequency=1000, duty_cycle=16384); time.sleep(0.01)');
    const { period, edges } = session.machine.board.net(5).wire.waveform;
    assert.deepEqual([period, edges[1] - edges[0]], [960_000, 240_000]);
  });

  it('count edges, and keep time', () => {
    say('c = countio.Counter(mc.pin.GPIO4)');
    for (const level of [1, 0, 1, 0, 1, 0] as const) {
      setPin(4, level);
      session.run(0.001);
    }
    const start = session.machine.now;
    assert.equal(say('t = time.monotonic(); time.sleep(1); c.count, round(time.monotonic() - t, 2)'), '(3, 1.0)');
    assert.ok(Math.abs((session.machine.now - start) / 960e6 - 1) < 0.05);
  });

  it('feel a touch', () => {
    assert.equal(say('pad = touchio.TouchIn(mc.pin.GPIO3); pad.value'), 'False');
    touch(3);
    assert.equal(say('time.sleep(0.01); pad.value; pad.deinit()'), 'True');
  });

  it('sleep lightly until a time, a pin interrupt or a touch', () => {
    const until = (alarm: string, meanwhile?: () => void) =>
      say(`alarm.light_sleep_until_alarms(alarm.${alarm})`, meanwhile);
    assert.equal(until('time.TimeAlarm(monotonic_time=time.monotonic() + 1)'), '<TimeAlarm>');
    assert.equal(
      until('pin.PinAlarm(mc.pin.GPIO6, value=False, pull=True)', () => setPin(6, 0)),
      '<PinAlarm>',
    );
    assert.equal(
      until('touch.TouchAlarm(mc.pin.GPIO7)', () => touch(7)),
      '<TouchAlarm>',
    );
  });

  it('read the files that it made, and keep bytes through a reset by the watchdog', () => {
    assert.equal(say('open("code.py").read().strip()'), `'print("Hello World!")'`);
    say('mc.nvm[0:2] = b"hi"; w = mc.watchdog; w.timeout = 1; w.mode = watchdog.WatchDogMode.RESET');
    session.waitFor('rst:', 2);
    enterPrompt();
    assert.equal(say('mc.nvm[0:2]'), "bytearray(b'hi')");
  });

  it('sleep deeply, with no USB host to keep them awake, and write a file after each kind of wake-up', () => {
    const code = [
      'import alarm, storage, time, microcontroller as mc',
      'alarm.sleep_memory[0] += 1',
      'storage.remount("/")',
      'with open("log.txt", "a") as log: log.write("%d %s;" % (alarm.sleep_memory[0], alarm.wake_alarm))',
      'alarm.exit_and_deep_sleep_until_alarms(alarm.time.TimeAlarm(monotonic_time=time.monotonic() + 600),',
      '  alarm.pin.PinAlarm(mc.pin.GPIO6, value=False, pull=True))',
      '',
    ].join('\n');
    session = boot(NAME, { firmware: withCode(session.machine.flash.contents, code), efuses: { DIS_USB: 1 } });
    session.waitFor('DSLEEP', 620);
    session.run(20);
    assert.equal(session.machine.rtc.sleep.mode, 'deep');
    setPin(6, 0);
    session.waitFor('DSLEEP', 1);
    setPin(6, 1);
    session.run(20);
    assert.ok(Buffer.from(session.machine.flash.contents).includes('1 None;2 <TimeAlarm>;3 <PinAlarm>;'));
  });
});
