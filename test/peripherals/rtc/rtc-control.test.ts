import assert from 'node:assert/strict';
import { AnalogBench, RTC_INT_CLR, RTC_INT_RAW } from '../../support/analog-bench';
import { INPUT, muxOf, RTC_CNTL } from '../../support/pin-bench';

const BROWN_OUT = RTC_CNTL + 0xe4;

describe('RTC_CNTL', () => {
  let chip: AnalogBench;
  const supply = (volts: number) => chip.machine.input({ kind: 'supply', volts });
  beforeEach(() => void (chip = new AnalogBench()));

  it('detects a brown-out at the threshold that the analog register sets', () => {
    chip.write(BROWN_OUT, 1 << 30);
    for (const [index, volts] of [3.3, 3.19, 2.98, 2.84, 2.67, 2.56, 2.44].entries()) {
      chip.writeAnalog(0x61, 5, index + 1);
      const detected = [volts, volts - 0.01].map((each) => (supply(each), chip.bits(BROWN_OUT, 31, 31)));
      assert.deepEqual(detected, [0, 1]);
    }
  });

  it('interrupts while the supply is low, and resets only if that lasts', () => {
    chip.write(BROWN_OUT, (1 << 30) | (3 << 26) | (900 << 16) | (2 << 4));
    supply(2);
    for (let count = 0; count < 2; count++) {
      chip.advance(4500);
      assert.equal(chip.read(RTC_INT_RAW), 1 << 9);
      chip.write(RTC_INT_CLR, 1 << 9);
    }
    supply(3.3);
    chip.advance(20_000);
    assert.deepEqual([chip.read(RTC_INT_RAW), chip.bits(RTC_CNTL + 0x38, 5, 0)], [0, 1]);
    supply(2);
    chip.advance(10_100);
    assert.equal(chip.bits(RTC_CNTL + 0x38, 5, 0), 0x0f);
  });

  for (const [select, name] of ['RISC-V', 'FSM'].entries()) {
    it(`says once that the ${name} coprocessor is not modelled`, () => {
      chip.setField(RTC_CNTL + 0x100, 23, 23, select);
      chip.write(RTC_CNTL + 0xf8, 0x10);
      assert.deepEqual(chip.findings, []);
      chip.write(RTC_CNTL + 0xf8, 1 << 31);
      chip.write(RTC_CNTL + 0xfc, 3 << 30);
      assert.deepEqual(chip.findings, ['not-modelled']);
      assert.match(chip.machine.findings.all[0].cause, new RegExp(`ULP coprocessor .${name}`));
    });
  }

  it('can spare IO MUX in a core reset', () => {
    chip.write(muxOf(5), INPUT);
    chip.setBits(RTC_CNTL + 0x11c, 1 << 18);
    chip.resetCore();
    assert.equal(chip.read(muxOf(5)), INPUT);
  });
});
