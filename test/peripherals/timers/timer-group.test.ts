import assert from 'node:assert/strict';
import { BenchChip } from '../../support/bench-chip';

const [XTAL, ALARM, LEVEL, EDGE, RELOAD, UP, EN] = [9, 10, 11, 12, 29, 30, 31].map((bit) => 1 << bit);
const MICROSECONDS = 80 << 13;

describe('Timer groups', () => {
  let chip: BenchChip;
  beforeEach(() => void (chip = new BenchChip()));

  function count(base = 0x3f41f000) {
    chip.write(base + 0xc, 0);
    return chip.read(base + 8) * 2 ** 32 + chip.read(base + 4);
  }

  describe('general timers', () => {
    const [CONFIG, ALARM_LO, LOAD_LO, LOAD_HI, LOAD, RAW, ST, ENA, CLR] = [
      0, 0x10, 0x18, 0x1c, 0x20, 0x9c, 0xa0, 0x98, 0xa4,
    ].map((offset) => 0x3f41f000 + offset);
    function load(value: number) {
      chip.write(LOAD_LO, value);
      chip.write(LOAD, 0);
    }
    function alarmsAfter(microseconds: number) {
      chip.advance(microseconds - 0.0125);
      assert.equal(chip.read(RAW), 0);
      chip.advance(0.0125);
      assert.equal(chip.read(RAW), 1);
    }

    for (const [name, config, expected] of [
      ['APB_CLK', 1 << 13, 8e6],
      ['APB_CLK over 65536 for a prescaler of 0', 0, 122],
      ['the crystal over 40', XTAL | (40 << 13), 1e5],
    ] as const) {
      it(`count ${name}`, () => {
        chip.write(CONFIG, EN | UP | config);
        chip.advance(1e5);
        assert.equal(count(), expected);
      });
    }

    it('count with no start-up code at all', () => {
      chip = new BenchChip({ asReset: true });
      chip.setBits(CONFIG, EN);
      chip.advance(100);
      assert.equal(count(), 2000);
    });

    it('are read through a latch, and hold while stopped or gated', () => {
      chip.write(CONFIG, EN | UP | MICROSECONDS);
      chip.advance(10);
      count();
      chip.advance(10);
      assert.equal(chip.read(CONFIG + 4), 10);
      for (const [register, bit] of [
        [CONFIG, EN],
        [0x3f4c0040, 1 << 13],
      ]) {
        chip.clearBits(register, bit);
        chip.advance(50);
        chip.setBits(register, bit);
        chip.advance(1);
      }
      assert.equal(count(), 22);
    });

    it('load only when told to, carry into the high word, and turn round at once', () => {
      chip.write(CONFIG, EN | UP | MICROSECONDS);
      chip.write(LOAD_HI, 1);
      assert.equal(count(), 0);
      load(0xffff_fffe);
      chip.advance(5);
      assert.equal(count(), 2 ** 33 + 3);
      chip.clearBits(CONFIG, UP);
      chip.advance(7);
      assert.equal(count(), 2 ** 33 - 4);
    });

    it('keep their count when APB_CLK changes', () => {
      chip.write(CONFIG, EN | UP | MICROSECONDS);
      chip.advance(10);
      chip.write(0x3f4c008c, 0);
      chip.advance(10);
      assert.equal(count(), 15);
    });

    it('alarm once, disarm and count on, as in 12.3.2', () => {
      chip.write(ALARM_LO, 20);
      chip.write(CONFIG, EN | UP | MICROSECONDS | ALARM);
      alarmsAfter(20);
      chip.write(CLR, 1);
      chip.advance(30);
      assert.deepEqual([chip.read(CONFIG) & ALARM, chip.read(RAW), count()], [0, 0, 50]);
    });

    it('keep an exact period with a late handler, as in 12.3.3', () => {
      load(30);
      chip.write(ALARM_LO, 5);
      chip.write(CONFIG, EN | RELOAD | MICROSECONDS | ALARM);
      chip.advance(3.5);
      for (let period = 0; period < 50; period++) {
        alarmsAfter(21.5);
        chip.advance(3.5);
        chip.write(CLR, 1);
        chip.setBits(CONFIG, ALARM);
      }
    });

    for (const [direction, alarm] of [
      [UP, 5],
      [0, 500],
    ]) {
      it(`fire a passed alarm at once, counting ${direction ? 'up' : 'down'}`, () => {
        load(100);
        chip.write(CONFIG, EN | direction);
        chip.write(ALARM_LO, alarm);
        chip.setBits(CONFIG, ALARM);
        chip.advance(0.0125);
        assert.equal(chip.read(RAW), 1);
      });
    }

    for (const [base, timer, level, edge] of [
      [0x3f41f000, 0, 15, 62],
      [0x3f41f000, 1, 16, 63],
      [0x3f420000, 0, 19, 66],
      [0x3f420000, 1, 20, 67],
    ]) {
      it(`hold source ${level} and pulse source ${edge}, each if enabled`, () => {
        chip.write(0x3f4c2000 + edge * 4, 10);
        const fire = (lines: number) => {
          chip.write(base + 0xa4, 1 << timer);
          chip.write(base + timer * 0x24, EN | UP | ALARM | lines);
          chip.advance(1);
          return [chip.isAsserted(level), chip.isAsserted(edge), chip.machine.cpu.core.registers.sr[226]];
        };
        assert.deepEqual(fire(LEVEL), [true, false, 0]);
        assert.deepEqual(fire(EDGE), [false, false, 1 << 10]);
      });
    }

    it('mask INT_ST with INT_ENA', () => {
      chip.write(CONFIG, EN | UP | ALARM);
      chip.advance(1);
      assert.equal(chip.read(ST), 0);
      chip.write(ENA, 1);
      assert.equal(chip.read(ST), 1);
    });

    it('report a prescaler that is changed while running', () => {
      chip.write(CONFIG, EN | MICROSECONDS);
      assert.deepEqual(chip.findings, []);
      chip.write(CONFIG, EN);
      assert.deepEqual(chip.findings, ['timer-prescaler-changed']);
    });
  });

  it('run the low-power timer from REF_TICK', () => {
    chip.write(0x3f41f070, EN | UP | (2 << 13) | (1 << 6));
    chip.advance(100);
    chip.write(0x3f41f080, 0);
    assert.equal(chip.read(0x3f41f078), 50);
  });

  describe('slow clock calibration', () => {
    const [CONFIG, RESULT, LIMIT] = [0x3f41f068, 0x3f41f06c, 0x3f41f0a8];
    function measure(source: number) {
      chip.write(CONFIG, (100 << 16) | (source << 13));
      chip.setBits(CONFIG, 1 << 31);
    }

    it('has a result soon after reset, unasked', () => {
      chip.advance(100);
      assert.deepEqual([chip.bits(CONFIG, 12), chip.bits(CONFIG, 15), chip.bits(RESULT, 0)], [1, 1, 1]);
    });

    [90e3, 8.5e6 / 256, 32768].forEach((hz, source) => {
      it(`counts crystal cycles in 100 cycles of source ${source}`, () => {
        chip.setBits(0x3f408060, 1 << 16);
        chip.setBits(0x3f408074, 1 << 8);
        measure(source);
        chip.advance(99e6 / hz);
        assert.equal(chip.bits(CONFIG, 15), 0);
        chip.advance(2e6 / hz);
        assert.equal(chip.bits(CONFIG, 15), 1);
        assert.ok(Math.abs(chip.bits(RESULT, 31, 7) - 4e9 / hz) <= 1);
      });
    });

    it('times out on a clock that is off', () => {
      chip.write(LIMIT, 4000 << 7);
      measure(2);
      chip.advance(99);
      assert.equal(chip.bits(LIMIT, 0), 0);
      chip.advance(1);
      assert.deepEqual([chip.bits(LIMIT, 0), chip.bits(CONFIG, 15)], [1, 0]);
    });
  });
});
