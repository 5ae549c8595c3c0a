import assert from 'node:assert/strict';
import { BenchChip } from '../support/bench-chip';

describe('Internal memory and the peripheral buses', () => {
  let chip: BenchChip;
  beforeEach(() => void (chip = new BenchChip()));

  for (const [name, size, first, ...aliases] of [
    ['SRAM 0', 0x8000, 0x3ffb0000, 0x40020000],
    ['SRAM 1', 0x48000, 0x3ffb8000, 0x40028000],
    ['RTC fast memory', 0x2000, 0x3ff9e000, 0x40070000],
    ['RTC slow memory', 0x2000, 0x50000000, 0x3f421000, 0x60021000],
  ] as const) {
    it(`shows ${name} in the same order at each of its addresses`, () => {
      for (const offset of [0, 4, size - 4]) chip.write(first + offset, 0xa000_0000 + offset);
      for (const alias of aliases) {
        for (const offset of [0, 4, size - 4]) assert.equal(chip.read(alias + offset), 0xa000_0000 + offset);
      }
      assert.deepEqual([chip.read(first + 4, 1), chip.read(first + 6, 2)], [4, 0xa000]);
    });
  }

  it('shows ROM 1 on both buses, and takes no writes there', () => {
    const image = new Uint8Array(0x20000);
    image.set([1, 2, 3, 4], 0x10004);
    chip = new BenchChip({ rom: { image, ramData: [] } });
    chip.write(0x3ffa0004, 0);
    assert.deepEqual([chip.read(0x3ffa0004), chip.read(0x40010004)], [0x04030201, 0x04030201]);
  });

  it('has nothing in the reserved ranges', () => {
    for (const address of [
      0, 0x3efffffc, 0x3ff80000, 0x3ff9dffc, 0x40072000, 0x40800000, 0x50002000, 0x600c0000, 0x61804000,
    ]) {
      assert.equal(chip.machine.bus.locate(address, 'read'), -1);
      assert.equal(chip.machine.bus.readDevice(address, 4), undefined);
    }
  });

  it('reaches one register over both buses', () => {
    chip.write(0x6001f010, 0x1234);
    assert.equal(chip.read(0x3f41f010), 0x1234);
  });

  it('reports a FIFO read over PeriBus1 only', () => {
    chip.setBits(0x3f4c0040, 1 << 9);
    chip.read(0x60016000);
    assert.deepEqual(chip.findings, []);
    chip.read(0x3f416000);
    assert.deepEqual(chip.findings, ['fifo-read-on-peribus1']);
  });

  /** Whether the last word before a block, its first, its last and the one after it take a write. */
  const reach = (start: number, size: number) =>
    [start - 4, start, start + size - 4, start + size].map((address) => {
      chip.write(address, 7);
      return chip.read(address) === 7;
    });

  for (const [name, register, bit, start, size] of [
    ['lent to the cache', 0x3f4c10d8, 1, 0x3ffb2000, 0x2000],
    ['lent to the trace unit', 0x3f4c10e0, 2, 0x3ffc0000, 0x4000],
    ['of SRAM 0 that is powered down', 0x3f4c000c, 3, 0x40026000, 0x2000],
    ['of SRAM 1 that is powered down', 0x3f4c000c, 20, 0x3fff8000, 0x4000],
  ] as const) {
    it(`takes away a block ${name}, and gives it back`, () => {
      chip.write(register, 1 << bit);
      assert.deepEqual(reach(start, size), [true, false, false, true]);
      assert.ok(chip.findings.includes('memory-unreachable'));
      chip.write(register, 0);
      assert.deepEqual(reach(start, size), [true, true, true, true]);
    });
  }

  it('loses what a powered-down block held', () => {
    chip.write(0x3fffc000, 5);
    chip.write(0x3f4c000c, 1 << 21);
    chip.write(0x3f4c000c, 0);
    assert.equal(chip.read(0x3fffc000), 0);
  });

  it('powers down a ROM block', () => {
    assert.notEqual(chip.read(0x40000400), 0);
    chip.setBits(0x3f4c0004, 1);
    assert.equal(chip.read(0x40000400), 0);
  });

  it('keeps the lending as it is once locked', () => {
    chip.write(0x3f4c10d4, 1);
    chip.write(0x3f4c10d8, 2);
    assert.deepEqual(reach(0x3ffb2000, 0x2000), [true, true, true, true]);
  });
});
