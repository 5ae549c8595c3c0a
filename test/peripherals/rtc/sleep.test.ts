import assert from 'node:assert/strict';
import { AnalogBench, RTC_INT_RAW, rtcPadOf, SENS } from '../../support/analog-bench';
import { INPUT, muxOf, pinOf, PULL_UP, RTC_CNTL, RTC_IO } from '../../support/pin-bench';

const at = (offset: number) => RTC_CNTL + offset;
const [STATE0, RESET_STATE, WAKEUP_STATE, LEVELS, REJECT, PWC, DIG_PWC, DIG_ISO] = [
  0x18, 0x38, 0x3c, 0x64, 0x68, 0x88, 0x8c, 0x90,
].map(at);
const [EXT1_PADS, EXT1_STATUS, REJECT_CAUSE, WAKE_CAUSE] = [0xdc, 0xe0, 0x124, 0x12c].map(at);
const [EXT0, EXT1, GPIO, TIMER, UART0, UART1, TOUCH] = [0, 1, 2, 3, 6, 7, 8].map((bit) => 1 << bit);
const RTC_INPUT = (1 << 19) | (1 << 13);
const SLOW_HZ = 90_000;

describe('Sleep', () => {
  let chip: AnalogBench;
  beforeEach(() => {
    chip = new AnalogBench();
    // The waits of ESP-IDF, near enough: a millisecond to wake, and no shortest sleep.
    chip.write(at(0x1c), (2 << 24) | (80 << 14) | (4 << 6));
    chip.write(at(0x2c), 2 << 8);
  });

  const rtcTime = () => (chip.write(at(0x0c), 1 << 31), chip.read(at(0x10)) + 2 ** 32 * chip.read(at(0x14)));
  const isAsleep = () => chip.machine.cpu.isHeld;

  function setAlarm(seconds: number) {
    const time = rtcTime() + seconds * SLOW_HZ;
    chip.write(at(0x04), time % 2 ** 32);
    chip.write(at(0x08), (1 << 16) | Math.floor(time / 2 ** 32));
  }

  function sleep(mode: 'light' | 'deep', sources: number) {
    chip.setField(DIG_PWC, 31, 31, +(mode === 'deep'));
    chip.write(WAKEUP_STATE, sources << 15);
    chip.setBits(STATE0, 1 << 31);
    chip.advance(1);
  }

  /** Checks that the chip stays asleep until `provoke`, and then wakes for this cause. */
  function assertWakes(cause: number, provoke: () => void) {
    chip.advance(50_000);
    assert.ok(isAsleep());
    provoke();
    chip.advance(50_000);
    assert.deepEqual([isAsleep(), chip.read(WAKE_CAUSE), chip.bits(STATE0, 31, 31)], [false, cause, 0]);
  }

  it('stops the CPU, the system timer and the watchdogs, but not the RTC timer', () => {
    const systemTime = () => (chip.write(0x3f423038, 1 << 31), chip.read(0x3f423040));
    chip.write(0x3f41f050, 1000);
    chip.write(0x3f41f04c, 0xffff << 16);
    chip.write(0x3f41f048, (1 << 31) | (3 << 29));
    chip.write(at(0x98), 1000);
    chip.write(at(0x94), (1 << 31) | (4 << 28) | (1 << 9));
    setAlarm(86_400);
    sleep('light', TIMER);
    const [system, cycles] = [systemTime(), chip.machine.clocks.cpu.cycles];
    chip.advance(86_400e6 + 900);
    assert.deepEqual([isAsleep(), systemTime(), chip.machine.clocks.cpu.cycles], [true, system, cycles]);
    chip.advance(200);
    assert.deepEqual([isAsleep(), chip.bits(RTC_INT_RAW, 1, 0), chip.read(WAKE_CAUSE)], [false, 1, TIMER]);
    assert.deepEqual([Math.floor(rtcTime() / SLOW_HZ), chip.bits(RESET_STATE, 5, 0)], [86_400, 1]);
    assert.deepEqual([chip.machine.clocks.cpu.hz, chip.findings], [80e6, []]);
  });

  it('ends in a reset if the RTC watchdog does not pause', () => {
    chip.write(at(0x98), 1000);
    chip.write(at(0x94), (1 << 31) | (4 << 28));
    sleep('deep', 0);
    chip.advance(30_000);
    assert.deepEqual([isAsleep(), chip.bits(RESET_STATE, 5, 0), chip.machine.clocks.cpu.hz], [false, 0x10, 20e6]);
  });

  it('keeps the crystal and the 8 MHz oscillator for digital blocks only if asked', () => {
    const { xtal, digitalRtc8m } = chip.machine.clocks;
    chip.setBits(at(0x74), 1 << 10);
    const running = [0, 1].map((forced) => {
      chip.setField(at(0), 13, 13, forced);
      chip.setField(at(0x74), 26, 26, forced);
      setAlarm(0.001);
      sleep('light', TIMER);
      const result = [xtal.running, digitalRtc8m.running];
      chip.advance(5000);
      return result;
    });
    assert.deepEqual(running, [
      [false, false],
      [true, true],
    ]);
  });

  it('does not spoil a calibration of the slow clock that it interrupts', () => {
    chip.clearBits(at(0), 1 << 13);
    setAlarm(0.01);
    chip.write(0x3f41f068, (10 << 16) | (1 << 12));
    chip.advance(30);
    sleep('light', TIMER);
    chip.advance(12_000);
    assert.ok(Math.abs(chip.bits(0x3f41f06c, 31, 7) - (10 * 40e6) / SLOW_HZ) <= 2);
  });

  it('loses the digital domain when deep, and keeps the RTC', () => {
    const marks = [0x3f423008, 0x3ffc0000, 0x3ff9e000, 0x50000000, at(0x50), SENS + 0x60];
    const survivors = () => {
      for (const address of marks) chip.write(address, 1);
      setAlarm(0.01);
      sleep('deep', TIMER);
      chip.advance(12_000);
      assert.deepEqual([chip.bits(RESET_STATE, 5, 0), chip.read(WAKE_CAUSE)], [5, TIMER]);
      return marks.map((address) => chip.read(address));
    };
    const pcs: number[] = [];
    chip.machine.onReset(() => pcs.push(chip.machine.cpu.core.registers.pc));
    assert.deepEqual([survivors(), pcs], [[0, 0, 1, 1, 1, 1], [0x40000400]]);
    chip.write(PWC, (1 << 20) | (1 << 17) | (1 << 14));
    assert.deepEqual(survivors(), [0, 0, 0, 0, 1, 0]);
  });

  it('lets go of pads when deep, but for those held or driven by RTC IO', () => {
    const pads = [4, 5, 6, 33, 34, 43];
    for (const pad of [4, 5, 33, 34]) chip.makeOutput(pad, 1);
    chip.write(rtcPadOf(6), 1 << 19);
    for (const offset of [0x04, 0x10]) chip.write(RTC_IO + offset, 1 << 16);
    chip.write(at(0xd4), 1 << 5);
    chip.write(at(0xd8), 1 << (34 - 21));
    setAlarm(0.01);
    sleep('deep', TIMER);
    assert.deepEqual(
      pads.map((pad) => chip.probe(pad)),
      ['z', 1, 1, 'z', 1, 'z'],
    );
    chip.advance(12_000);
    assert.deepEqual(
      pads.map((pad) => chip.probe(pad)),
      ['z', 1, 1, 'z', 1, 1],
    );
  });

  it('can hold every digital pad until it ends', () => {
    chip.makeOutput(33, 0);
    chip.write(DIG_ISO, 1 << 11);
    setAlarm(0.01);
    sleep('deep', TIMER);
    assert.equal(chip.probe(33), 0);
    chip.advance(12_000);
    assert.equal(chip.probe(33), 'z');
  });

  for (const mode of ['light', 'deep'] as const) {
    it(`ends, when ${mode}, at the level of EXT0`, () => {
      chip.write(rtcPadOf(7), RTC_INPUT | (1 << 27));
      chip.write(RTC_IO + 0xdc, 7 << 27);
      sleep(mode, EXT0);
      assertWakes(EXT0, () => chip.apply(7, 0));
    });

    it(`ends, when ${mode}, at any pad of EXT1, even with the RTC peripherals off`, () => {
      for (const pad of [2, 21]) chip.write(rtcPadOf(pad), RTC_INPUT | (1 << 28));
      chip.write(at(0xd4), (1 << 21) | (1 << 2));
      chip.write(EXT1_PADS, (1 << 21) | (1 << 2));
      chip.write(LEVELS, 1 << 31);
      chip.setBits(PWC, 1 << 20);
      sleep(mode, EXT1);
      assertWakes(EXT1, () => chip.apply(21, 1));
      assert.equal(chip.read(EXT1_STATUS), 1 << 21);
      chip.setBits(EXT1_PADS, 1 << 22);
      assert.equal(chip.read(EXT1_STATUS), 0);
    });

    it(`ends, when ${mode}, at the level of an RTC GPIO`, () => {
      chip.write(rtcPadOf(8), RTC_INPUT | (1 << 28));
      chip.write(RTC_IO + 0x28 + 4 * 8, (1 << 10) | (5 << 7));
      sleep(mode, GPIO);
      assertWakes(GPIO, () => chip.apply(8, 1));
    });

    it(`ends, when ${mode}, at a touch after a day`, () => {
      chip.scanTouchPads(9);
      chip.write(at(0x110), (9 << 27) | 2000);
      sleep(mode, TOUCH);
      chip.advance(86_400e6);
      assertWakes(TOUCH, () => chip.touch(9));
    });

    it(`is refused, when ${mode}, by a source that already asks to wake`, () => {
      chip.write(rtcPadOf(0), RTC_INPUT | (1 << 28));
      chip.write(REJECT, (1 << (mode === 'deep' ? 31 : 30)) | (EXT0 << 13));
      sleep(mode, EXT0);
      assert.deepEqual([isAsleep(), chip.bits(RTC_INT_RAW, 1, 0), chip.read(REJECT_CAUSE)], [false, 2, EXT0]);
      chip.write(STATE0, 2);
      assert.equal(chip.read(REJECT_CAUSE), 0);
    });
  }

  it('ends at the level of a digital GPIO only when light', () => {
    const prepare = () => {
      chip.apply(40, 'float');
      chip.write(muxOf(40), INPUT | PULL_UP);
      chip.write(pinOf(40), (1 << 10) | (4 << 7));
    };
    prepare();
    sleep('light', GPIO);
    assertWakes(GPIO, () => chip.apply(40, 0));
    prepare();
    sleep('deep', GPIO);
    chip.apply(40, 0);
    chip.advance(50_000);
    assert.ok(isAsleep());
  });

  it('sees a pulse that begins in the future', () => {
    chip = new AnalogBench([{ type: 'pulse-source', pin: 7, hz: 5, dutyPercent: 99.9 }]);
    chip.write(rtcPadOf(7), RTC_INPUT);
    chip.write(RTC_IO + 0xdc, 7 << 27);
    sleep('light', EXT0);
    assertWakes(EXT0, () => chip.advance(150_000));
  });

  it('ends after enough edges at a UART', () => {
    chip.write(0x3f410038, 0);
    chip.write(muxOf(18), (2 << 12) | INPUT | PULL_UP);
    sleep('light', UART0 | UART1);
    assertWakes(UART1, () => ([0, 1, 0, 1, 0, 1] as const).forEach((level) => chip.apply(18, level)));
  });

  it('ends when enough is typed at the console, which then arrives', () => {
    // More than 12 edges, and each U has five.
    chip.write(0x3f400038, 10);
    sleep('light', UART0);
    chip.machine.input({ kind: 'serial', bytes: [0x55, 0x55] });
    assertWakes(UART0, () => chip.machine.input({ kind: 'serial', bytes: [0x55] }));
    assert.equal(chip.bits(0x3f40001c, 9, 0), 3);
  });

  it('goes on from a snapshot', () => {
    setAlarm(0.1);
    sleep('deep', TIMER);
    const snapshot = chip.machine.save();
    chip = new AnalogBench();
    chip.machine.restore(snapshot);
    assertWakes(TIMER, () => chip.advance(10_000));
  });
});
