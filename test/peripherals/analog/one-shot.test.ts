import assert from 'node:assert/strict';
import { AnalogBench, APB_SARADC, measureOf, RTC_INT_ENA, SENS } from '../../support/analog-bench';

const RTC_CORE_SOURCE = 49;
/** ESP-IDF's readings for a chip whose calibration fuses are all zero, by attenuation, at these voltages. */
const HIGH_VOLTS = [0.6, 0.8, 1, 2];
const HIGH_READINGS = { 1: [6110, 5915, 5941, 6328], 2: [5992, 5815, 5842, 6225] };

describe('One-shot ADC conversions', () => {
  let chip: AnalogBench;
  beforeEach(() => void (chip = new AnalogBench()));

  it('follow the line that the calibration fuses describe, at each attenuation of both ADCs', () => {
    for (const adc of [1, 2] as const) {
      const readings = HIGH_VOLTS.map((volts, attenuation) => {
        chip.setVoltage(adc === 1 ? 3 : 13, volts);
        return chip.convert(adc, 2, attenuation);
      });
      assert.deepEqual(readings, HIGH_READINGS[adc]);
    }
    assert.deepEqual(chip.findings, []);
  });

  it('reach GPIO1 to GPIO20, and stop at 0 and 8191', () => {
    for (let pad = 1; pad <= 20; pad++) chip.setVoltage(pad, 0);
    for (let pad = 1; pad <= 20; pad++) {
      const convert = () => chip.convert(pad <= 10 ? 1 : 2, (pad - 1) % 10);
      assert.equal(convert(), 0);
      chip.setVoltage(pad, 3.3);
      assert.equal(convert(), 8191);
    }
  });

  it('follow the fuses of another chip, in both layouts', () => {
    // Bits 218 to 224 correct ADC1 at 12 dB in layout 2, in steps of 2: here by +5.
    chip = new AnalogBench([], { efuses: { RTCCALIB_V1IDX_A11L: 0x10, RTCCALIB_V1IDX_A12L: 1 } });
    chip.setVoltage(1, 2);
    assert.equal(chip.convert(1, 0), 6328 + 10);

    chip = new AnalogBench([], { efuses: { BLK_VERSION_MINOR: 1, RTCCALIB_V1IDX_A13H: 0x83 } });
    const readings = [0.25, 2].map((volts) => (chip.setVoltage(1, volts), chip.convert(1, 0)));
    assert.deepEqual(readings, [701, 6209 - 12]);
  });

  it('let self-calibration find the offset code that the fuses hold', () => {
    for (const [adc, attenuation, expected] of [
      [1, 0, 1519],
      [1, 3, 1685],
      [2, 1, 1700],
    ] as const) {
      chip.writeAnalog(0x69, 7, adc === 1 ? 1 << 5 : 1 << 7);
      let [low, high] = [0, 4096];
      while (high - low > 1) {
        const code = (low + high) >> 1;
        chip.writeAnalog(0x69, adc === 1 ? 1 : 4, code >> 8);
        chip.writeAnalog(0x69, adc === 1 ? 0 : 3, code & 0xff);
        if (chip.convert(adc, -1, attenuation) === 0) high = code;
        else low = code;
      }
      assert.equal(high, expected);
    }
  });

  it('take time, then interrupt, and can be inverted', () => {
    chip.setVoltage(1, 2);
    chip.write(RTC_INT_ENA, 1 << 11);
    chip.setBits(SENS, 1 << 28);
    const status = () => [
      chip.bits(measureOf(1), 16),
      chip.bits(SENS + 0x40, 29, 22),
      chip.isAsserted(RTC_CORE_SOURCE),
    ];
    chip.startConversion(1, 0);
    assert.deepEqual(status(), [0, 1, false]);
    chip.advance(20);
    assert.deepEqual([...status(), chip.bits(measureOf(1), 15, 0)], [1, 0, true, 8191 - 6328]);
  });

  it('are marked invalid when the arbiter gives ADC2 to another controller', () => {
    chip.setVoltage(11, 2);
    chip.write(APB_SARADC + 0x38, (1 << 5) | (1 << 4));
    assert.equal(chip.convert(2, 0) >> 14, 1);
    chip.setBits(SENS + 0x34, 1 << 31);
    assert.equal(chip.convert(2, 0), 6225);
  });

  it('are cut short by a scan of higher priority only', () => {
    chip.setVoltage(11, 2);
    chip.write(APB_SARADC + 0x28, 0x03 << 24);
    const results = [0, 2].map((priority) => {
      chip.write(APB_SARADC + 0x38, (1 << 12) | (1 << 8) | (priority << 6));
      chip.startConversion(2, 0);
      for (const start of [0, 2]) chip.write(APB_SARADC, (1 << 5) | start | 1);
      chip.advance(20);
      return chip.bits(measureOf(2), 15, 0);
    });
    assert.deepEqual(results, [6225, 2 << 14]);
  });

  it('say why they read nothing', () => {
    assert.equal(chip.convert(1, 4), 0);
    chip.setVoltage(5, 1);
    chip.write(SENS + 0x3c, 2 << 29);
    assert.equal(chip.convert(1, 4), 0);
    chip.write(SENS + 0x10, 1 << 31);
    assert.equal(chip.convert(1, 4), 0);
    assert.deepEqual(chip.findings, ['adc-pad-floating', 'analog-powered-down', 'adc-not-available']);
  });
});
