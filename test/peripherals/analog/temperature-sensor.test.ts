import assert from 'node:assert/strict';
import { AnalogBench, RTC_INT_RAW, SENS } from '../../support/analog-bench';

const CONTROL = SENS + 0x50;

/** As ESP-IDF's driver reads it, with that driver's formula. */
function measure(chip: AnalogBench, celsius: number, setting = 15, offset = 0) {
  chip.machine.input({ kind: 'temperature', celsius });
  chip.writeAnalog(0x69, 6, setting);
  chip.setBits(CONTROL, 3 << 22);
  chip.setBits(CONTROL, 1 << 24);
  assert.equal(chip.bits(CONTROL, 8), 0);
  chip.advance(20);
  assert.equal(chip.bits(CONTROL, 8), 1);
  chip.clearBits(CONTROL, 1 << 24);
  return 0.4386 * chip.bits(CONTROL, 7, 0) - 27.88 * offset - 20.52;
}

describe('The temperature sensor', () => {
  it('gives the temperature to within a step, over each of its ranges', () => {
    const chip = new AnalogBench();
    for (const [offset, setting, ...limits] of [
      [-2, 5, 50, 125],
      [-1, 7, 20, 100],
      [0, 15, -10, 80],
      [1, 11, -30, 50],
      [2, 10, -40, 20],
    ]) {
      for (const celsius of limits) assert.ok(Math.abs(measure(chip, celsius, setting, offset) - celsius) < 0.44);
    }
    assert.deepEqual([chip.bits(RTC_INT_RAW, 12), chip.findings], [1, []]);
  });

  it('stops at the end of its range', () => assert.equal(Math.round(measure(new AnalogBench(), 125)), 91));

  it('is off by what TEMP_CALIB corrects', () => {
    const chip = new AnalogBench([], { efuses: { TEMP_CALIB: 0x100 | 50 } });
    assert.equal(Math.trunc(measure(chip, 30)), 25);
  });

  it('reports a reading without power', () => {
    const chip = new AnalogBench();
    chip.setBits(CONTROL, 1 << 24);
    chip.advance(20);
    assert.deepEqual([chip.bits(CONTROL, 7, 0), chip.findings], [0, ['analog-powered-down']]);
  });
});
