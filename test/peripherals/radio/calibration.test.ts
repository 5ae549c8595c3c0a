import assert from 'node:assert/strict';
import { BenchChip } from '../../support/bench-chip';

// Addresses, bits and accepted ranges are those of Espressif's PHY libraries.
const [FE, ANALOG, BASEBAND] = [0x60006000, 0x6000e000, 0x6001c000];

describe("the radio's calibration", () => {
  let chip: BenchChip;
  beforeEach(() => (chip = new BenchChip()));

  const setAnalog = (block: number, register: number, byte: number) =>
    chip.write(ANALOG + 4, (1 << 24) | (byte << 16) | (register << 8) | block);
  const probe = () => chip.read(ANALOG + 0x80);

  function estimate() {
    chip.write(FE + 0x7c, 3);
    const products = [0x80, 0x84, 0x88, 0x8c].map((offset) => chip.read(FE + offset) | 0);
    chip.write(FE + 0x7c, 0);
    return products;
  }

  it('ends each step once it is started', () => {
    for (const [control, start, status, done] of [
      [FE + 0x7c, 1, FE + 0x138, 16],
      [ANALOG + 0x4c, 1, ANALOG + 0x4c, 24],
      [ANALOG + 0xc4, 8, ANALOG + 0xc4, 31],
    ]) {
      assert.equal(chip.bits(status, done, done), 0);
      chip.setBits(control, 1 << start);
      assert.equal(chip.bits(status, done, done), 1);
    }
  });

  it('is never busy, whatever is written', () => {
    for (const address of [FE + 0xa0, ANALOG + 0x168]) chip.write(address, -1);
    chip.write(ANALOG + 0x50, 2);
    chip.write(ANALOG + 4, (7 << 8) | 0x62);
    assert.deepEqual([chip.bits(FE + 0xa0, 31, 31), chip.bits(ANALOG + 0x168, 31, 31)], [0, 0]);
    assert.deepEqual([chip.bits(ANALOG + 0x50, 26, 24), chip.bits(ANALOG + 4, 17)], [7, 1]);
  });

  it('measures a noise floor of -96 dBm', () => {
    chip.write(BASEBAND + 0x18, 1 << 23);
    assert.deepEqual([chip.bits(BASEBAND + 0x18, 24), (chip.bits(BASEBAND + 0x50, 9, 0) - 1024) / 4], [1, -96]);
  });

  it('hears only the test tone, with no image, and with a lag that suits the mode of the filter', () => {
    assert.deepEqual(estimate(), [0, 0, 0, 0]);
    chip.setBits(FE + 0xb8, 1 << 18);
    for (const [mode, lowest, highest] of [
      [0, 56, 88],
      [0x20, 12, 27],
    ]) {
      chip.write(FE + 0x94, (2 << 15) | (mode << 6) | (4 << 2) | 2);
      const [a, b, c, d] = estimate();
      const lag = (64 * (c - b)) / (a + d);
      assert.deepEqual([a - d, b + c], [0, 0]);
      assert.ok(lag >= lowest && lag <= highest, `${lag}`);
    }
  });

  it('has a tuning voltage that rises through the reference as the capacitor grows', () => {
    const reference = probe();
    setAnalog(0x62, 8, 9);
    const readings = [10, 100, 255, 256, 500].map((capacitor) => {
      setAnalog(0x62, 1, capacitor & 0xff);
      setAnalog(0x62, 2, (capacitor >> 8) << 4);
      return probe();
    });
    assert.ok(readings.every((reading, index) => reading > (readings[index - 1] ?? 0)));
    assert.ok(readings[0] < reference && reference < readings[4]);
  });

  it('measures the supply', () => {
    const reference = probe();
    setAnalog(0x6b, 9, 0x80);
    for (const volts of [3.3, 3]) {
      chip.machine.input({ kind: 'supply', volts });
      assert.ok(Math.abs((probe() * 3840) / reference - volts * 1000) < 2);
    }
  });

  it('keeps what is written to the other registers and bits, unreported, until a reset', () => {
    const others = [0x600050f0, FE + 0x90, ANALOG + 0x130, BASEBAND + 0xcd4, 0x60033040, 0x60034404, 0x600350dc];
    for (const address of [...others, FE + 0xb8]) chip.write(address, address ^ 0x1234_5678);
    for (const address of [...others, FE + 0xb8]) assert.equal(chip.read(address), address ^ 0x1234_5678);
    assert.deepEqual(chip.findings, []);
    chip.setBits(0x3f408000, 1 << 31);
    chip.advance(10);
    assert.equal(chip.read(0x60033040), 0);
  });
});
