import assert from 'node:assert/strict';
import { toSeconds } from '../../../emulator/core/time';
import { BenchChip } from '../../support/bench-chip';

const KEY = 0x50d83aa1;
const EN = 1 << 31;
const RTC_CYCLE = 1e6 / 90e3;

describe('Watchdogs', () => {
  let chip: BenchChip;
  let resets: [code: number, milliseconds: number][];
  function powerOn(options: ConstructorParameters<typeof BenchChip>[0] = {}) {
    chip = new BenchChip(options);
    resets = [];
    chip.machine.onReset(({ code }) => resets.push([code, Math.round(toSeconds(chip.machine.now) * 1000)]));
  }
  beforeEach(() => powerOn());

  /** The steps, of `unit` microseconds each, in which a flag came up. */
  function flagged(steps: number, unit: number, raw: number, clear: number, bit: number) {
    return Array.from({ length: steps }, (_, step) => step + 1).filter(() => {
      chip.advance(unit);
      const isUp = chip.bits(raw, bit) === 1;
      chip.write(clear, 1 << bit);
      return isUp;
    });
  }

  for (const [name, base, source] of [
    ['MWDT0', 0x3f41f000, 17],
    ['MWDT1', 0x3f420000, 21],
  ] as const) {
    describe(name, () => {
      const interrupts = (microseconds: number) => flagged(microseconds, 1, base + 0x9c, base + 0xa4, 2);
      beforeEach(() => {
        chip.write(base + 0x4c, 80 << 16);
        [3, 5, 7, 2].forEach((length, stage) => chip.write(base + 0x50 + stage * 4, length));
        chip.write(base + 0x48, EN | (1 << 29) | (1 << 25) | (1 << 23) | (1 << 21));
      });

      it('cycles through four stages, and spends the time of one that is off', () => {
        assert.deepEqual(interrupts(35), [3, 15, 17, 20, 32, 34]);
      });

      it('returns to stage 0 when fed, and stops when disabled', () => {
        chip.advance(10);
        assert.equal(chip.isAsserted(source), true);
        chip.write(base + 0xa4, 4);
        chip.write(base + 0x60, 0);
        assert.deepEqual(interrupts(10), [3]);
        chip.clearBits(base + 0x48, EN);
        assert.deepEqual(interrupts(40), []);
      });

      it('ignores writes and feeds without its key', () => {
        chip.write(base + 0x64, KEY + 1);
        chip.advance(2);
        for (const offset of [0x48, 0x4c, 0x50, 0x60]) chip.write(base + offset, 0);
        assert.deepEqual([interrupts(5), chip.findings], [[1], ['watchdog-locked']]);
      });
    });
  }

  describe('RWDT', () => {
    function interrupts(cycles: number) {
      [3, 5, 7, 2].forEach((length, stage) => chip.write(0x3f408098 + stage * 4, length));
      chip.write(0x3f408094, EN | (1 << 28) | (1 << 25));
      chip.advance(RTC_CYCLE / 4);
      return flagged(cycles, RTC_CYCLE, 0x3f408044, 0x3f40804c, 3);
    }

    it('counts the slow clock, and doubles stage 0', () => assert.deepEqual(interrupts(32), [6, 11, 26, 31]));

    it('shifts stage 0 further by the eFuse WDT_DELAY_SEL', () => {
      powerOn({ efuses: { WDT_DELAY_SEL: 2 } });
      assert.deepEqual(interrupts(32), [24, 29]);
    });

    it('is fed only with its key', () => {
      chip.write(0x3f408098, 450);
      chip.write(0x3f408094, EN | (3 << 28));
      for (const key of [KEY, 0]) {
        chip.advance(4000);
        chip.write(0x3f4080ac, key);
        chip.write(0x3f4080a8, 1 << 31);
      }
      chip.advance(7000);
      assert.deepEqual([resets, chip.findings], [[[9, 14]], ['watchdog-locked', 'watchdog-reset']]);
    });
  });

  describe('in a boot from flash', () => {
    beforeEach(() => {
      powerOn({ asReset: true });
      chip.setBits(0x3f4080b0, 1 << 31);
    });

    it('MWDT0 resets the core after 26 million cycles at 20 MHz', () => {
      chip.advance(1.4e6);
      assert.deepEqual(resets, [[7, 1300]]);
    });

    it('RWDT resets the system after twice 200,000 slow cycles', () => {
      chip.clearBits(0x3f41f048, 1 << 14);
      chip.advance(4.5e6);
      assert.deepEqual(resets, [[16, 4444]]);
    });

    it('nothing fires once both are released, so MWDT1 is not armed', () => {
      chip.clearBits(0x3f41f048, 1 << 14);
      chip.clearBits(0x3f408094, 1 << 12);
      chip.advance(60e6);
      assert.deepEqual(resets, []);
    });
  });

  describe('the super watchdog', () => {
    it('can be fed, and leaves a flag when it fires', () => {
      chip.write(0x3f4080b0, 0);
      chip.advance(0.95e6);
      assert.equal(chip.bits(0x3f4080b0, 1), 1);
      chip.write(0x3f4080b0, 1 << 29);
      chip.advance(1.1e6);
      assert.deepEqual([resets, chip.bits(0x3f4080b0, 0)], [[[0x12, 1950]], 1]);
    });

    it('has a key of its own', () => {
      chip.write(0x3f4080b4, KEY);
      chip.write(0x3f4080b0, 0);
      assert.deepEqual([chip.bits(0x3f4080b0, 31, 31), chip.findings], [1, ['watchdog-locked']]);
    });
  });
});
