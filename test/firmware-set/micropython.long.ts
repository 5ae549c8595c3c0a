import assert from 'node:assert/strict';
import { boot, requireFirmwareSet, type Session } from '../support/firmware-set';
import { evaluate } from '../support/prompt';

const BANNER = 'for more information.\r\n>>> ';
const IMPORTS = 'from machine import *; import time, os, esp32';

describe("MicroPython's drivers", () => {
  requireFirmwareSet();

  let session: Session;
  const say = (line: string, meanwhile?: () => void) => evaluate(session, line, meanwhile);
  const setPin = (pin: number, level: 0 | 1) => session.machine.input({ kind: 'pin', pin, level });
  const awaitStart = (seconds = 5) => (session.waitFor(BANNER, seconds), say(IMPORTS));

  before(() => {
    session = boot('micropython-1.18', { parts: [{ type: 'wire', pins: [17, 2] }] });
    awaitStart();
  });

  it('read the DAC with the ADC', () => {
    say('DAC(Pin(17)).write(51); a = ADC(Pin(2)); a.atten(ADC.ATTN_11DB)');
    // 0.66 V, where the calibration takes 6328 for 2 V.
    assert.equal(say('a.read()'), '2088');
  });

  it('make PWM', () => {
    say('p = PWM(Pin(5), freq=1000, duty=256); time.sleep_ms(5)');
    const { period, edges } = session.machine.board.net(5).wire.waveform;
    assert.deepEqual([period, edges[1] - edges[0]], [960_000, 240_000]);
    say('p.deinit()');
  });

  it('take pin interrupts', () => {
    say('seen = []; Pin(4, Pin.IN, Pin.PULL_UP).irq(lambda pin: seen.append(pin.value()))');
    for (const level of [0, 1, 0] as const) {
      setPin(4, level);
      session.run(0.02);
    }
    assert.equal(say('seen'), '[0, 1, 0]');
  });

  it('run a timer', () => {
    say('ticks = []; t = Timer(0); t.init(period=50, callback=lambda t: ticks.append(time.ticks_ms()))');
    // This build leaves the choice of clock uninitialised, and the crystal is half as fast as it assumes.
    const period = session.machine.memory.peekWord(0x3f41f000)! & (1 << 9) ? 100 : 50;
    session.run(0.45);
    assert.equal(say('t.deinit(); round((ticks[3] - ticks[0]) / 3)'), `${period}`);
  });

  it('keep a file through a reset by the watchdog', () => {
    say('f = open("a.txt", "w"); f.write("hello"); f.close(); w = WDT(timeout=1000)');
    for (let count = 0; count < 3; count++) say('time.sleep_ms(600); w.feed()');
    assert.doesNotMatch(session.output, /task_wdt/);
    awaitStart();
    assert.equal(say('reset_cause() == WDT_RESET, open("a.txt").read()'), "(True, 'hello')");
  });

  it('sleep lightly for the time asked, again and again', () => {
    for (let count = 0; count < 3; count++) {
      const start = session.machine.now;
      const line =
        't = time.ticks_ms(); lightsleep(2000); (time.ticks_ms() - t + 5) // 10, wake_reason() == TIMER_WAKE';
      assert.equal(say(line), '(200, True)');
      assert.ok(Math.abs((session.machine.now - start) / 960e6 - 2) < 0.05);
    }
  });

  it('sleep deeply for an hour, and come back through the wake stub with RTC memory', () => {
    const { machine } = session;
    const before = Number(say('RTC().memory(b"kept"); time.time()'));
    session.type('deepsleep(3600000)\r');
    session.run(3599);
    const stub = machine.memory.peekWord(0x3f4080c4)!;
    assert.deepEqual([machine.rtc.sleep.mode, machine.console.port, stub >>> 16], ['deep', 'uart', 0x4007]);
    machine.cpu.breakpoints.set([stub]);
    assert.equal(machine.run(machine.now + 2 * 960e6), 'breakpoint');
    machine.cpu.breakpoints.set([]);
    awaitStart();
    assert.equal(say('reset_cause() == DEEPSLEEP_RESET, wake_reason() == TIMER_WAKE'), '(True, True)');
    assert.equal(say('RTC().memory()'), "b'kept'");
    assert.ok(Math.abs(Number(say('time.time()')) - before - 3600) <= 2);
  });

  it('wake on pins', () => {
    say('esp32.wake_on_ext0(Pin(12, Pin.IN), esp32.WAKEUP_ANY_HIGH)');
    assert.equal(
      say('lightsleep(); wake_reason() == EXT0_WAKE', () => setPin(12, 1)),
      'True',
    );
    setPin(12, 0);
    session.type('esp32.wake_on_ext1([Pin(13, Pin.IN)], esp32.WAKEUP_ANY_HIGH); deepsleep()\r');
    session.run(100);
    setPin(13, 1);
    awaitStart();
    assert.equal(say('wake_reason() == EXT1_WAKE'), 'True');
  });

  it('are reset by a brown-out', () => {
    session.machine.input({ kind: 'supply', volts: 2.2 });
    session.waitFor('BROWN_OUT_RST', 0.1);
    session.machine.input({ kind: 'supply', volts: 3.3 });
    awaitStart();
  });
});
