import assert from 'node:assert/strict';
import { AnalogBench, RTC_INT_CLR, RTC_INT_RAW, rtcPadOf, SENS } from '../../support/analog-bench';
import { RTC_CNTL } from '../../support/pin-bench';

const [CTRL1, CTRL2, SCAN, APPROACH, FILTER, TIMEOUT] = [0x104, 0x108, 0x10c, 0x114, 0x118, 0x120].map(
  (offset) => RTC_CNTL + offset,
);
const [CONF, CHANNELS, STATUS0] = [0x5c, 0xd4, 0xd8].map((offset) => SENS + offset);
const [SCAN_DONE, DONE, ACTIVE, INACTIVE, TIMED_OUT] = [4, 6, 7, 8, 18].map((bit) => 1 << bit);
const [RAW, BENCHMARK, SMOOTH] = [0, 2, 3];

describe('The touch sensor', () => {
  let chip: AnalogBench;
  beforeEach(() => {
    chip = new AnalogBench();
    chip.scanTouchPads(3, 9);
  });

  const value = (pad: number, kind = RAW) => (chip.setField(CONF, 17, 16, kind), chip.bits(STATUS0 + 4 * pad, 21, 0));
  const settled = (pad: number) => (chip.advance(20_000), value(pad));

  /** The events of the next measurement, and its channel. */
  function nextMeasurement() {
    chip.write(RTC_INT_CLR, -1);
    for (let step = 0; step < 100 && !chip.read(RTC_INT_RAW); step++) chip.advance(100);
    return [chip.read(RTC_INT_RAW), chip.bits(STATUS0, 25, 22)];
  }

  it('measures its pads in turn, in the time that it reads', () => {
    assert.deepEqual(nextMeasurement(), [DONE, 3]);
    const start = chip.machine.now;
    assert.deepEqual(nextMeasurement(), [DONE | SCAN_DONE, 9]);
    assert.ok(Math.abs((chip.machine.now - start) / 960 - (value(9) + 255) / 8.5) < 100);
    assert.deepEqual(nextMeasurement(), [DONE, 3]);
  });

  it('reads more with a finger, more charges, a wider swing or less current', () => {
    const bare = settled(3);
    chip.touch(3);
    assert.ok(settled(3) > 1.5 * bare && value(9) === bare);
    chip.setField(CTRL1, 31, 16, 250);
    assert.equal(settled(9), bare / 2);
    chip.setField(CTRL2, 3, 2, 3);
    assert.equal(settled(9), Math.round(((bare / 2) * 2.2) / 1.7));
    chip.setField(rtcPadOf(9), 25, 23, 3);
    assert.ok(settled(9) > bare);
  });

  it('scans once when software starts it', () => {
    chip.write(CTRL2, chip.bits(CTRL2) ^ ((1 << 16) | (1 << 13)));
    chip.advance(10_000);
    assert.equal(value(3), 0);
    chip.setBits(CTRL2, 1 << 15);
    chip.clearBits(CTRL2, 1 << 15);
    assert.equal(chip.bits(CHANNELS, 31, 31), 0);
    assert.ok(settled(9) > 0);
    assert.deepEqual([chip.bits(CHANNELS, 31, 31), nextMeasurement()[0]], [1, 0]);
  });

  it('smooths, debounces and holds the benchmark through a touch', () => {
    chip.write(SCAN, 1 << 13);
    chip.write(FILTER, (1 << 31) | (2 << 28) | (2 << 25) | (1 << 9));
    const bare = settled(3);
    chip.write(SENS + 0x68, bare / 5);
    chip.touch(3);
    const finished = DONE | SCAN_DONE;
    assert.deepEqual(nextMeasurement(), [finished, 3]);
    assert.equal(value(3, SMOOTH), (bare + value(3)) / 2);
    assert.deepEqual([nextMeasurement()[0], nextMeasurement()[0]], [finished, finished | ACTIVE]);
    chip.advance(1e6);
    assert.deepEqual([chip.bits(CHANNELS, 14, 0), value(3, BENCHMARK)], [1 << 3, bare]);
    chip.write(RTC_INT_CLR, -1);
    chip.touch(3, false);
    chip.advance(50_000);
    assert.deepEqual([chip.read(RTC_INT_RAW), chip.bits(CHANNELS, 14, 0)], [finished | INACTIVE, 0]);
  });

  it('lets the benchmark follow a change below the noise threshold, or start afresh', () => {
    settled(3);
    chip.touch(3);
    chip.advance(1e6);
    assert.equal(value(3, BENCHMARK), value(3));
    chip.write(SENS + 0x80, 100);
    chip.touch(9);
    chip.write(CHANNELS, 1 << (15 + 9));
    assert.equal(settled(9), value(9, BENCHMARK));
    assert.equal(chip.bits(CHANNELS, 14, 0), 0);
  });

  it('drops a measurement that passes the time limit', () => {
    const bare = settled(3);
    chip.write(TIMEOUT, (1 << 22) | (bare + 1));
    chip.touch(9);
    chip.advance(20_000);
    assert.deepEqual([chip.read(RTC_INT_RAW) & TIMED_OUT, value(9)], [TIMED_OUT, bare]);
  });

  it('takes off the low bits of the internal channel', () => {
    const bare = settled(3);
    chip.setField(SCAN, 2, 0, 4 | 2);
    assert.equal(settled(3), bare - (chip.bits(STATUS0, 21, 0) & 0xff));
    assert.notEqual(value(3), bare);
  });

  it('sums readings for proximity', () => {
    chip.setField(CONF, 31, 28, 3);
    chip.write(APPROACH, 4 << 24);
    for (let count = 0; count < 8; count++) nextMeasurement();
    assert.deepEqual([chip.bits(SENS + 0x118, 23, 16), value(3, BENCHMARK)], [4, 4 * value(3)]);
  });
});
