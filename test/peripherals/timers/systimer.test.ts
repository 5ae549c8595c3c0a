import assert from 'node:assert/strict';
import { BenchChip } from '../../support/bench-chip';

const BASE = 0x3f423000;
const [STEP, UPDATE, HIGH, LOW, ENA, RAW, CLR] = [0x10, 0x38, 0x3c, 0x40, 0x44, 0x48, 0x4c].map((at) => BASE + at);

describe('SYSTIMER', () => {
  let chip: BenchChip;
  beforeEach(() => void (chip = new BenchChip()));

  function count() {
    chip.write(UPDATE, 1 << 31);
    assert.equal(chip.bits(UPDATE, 30), 1);
    return chip.read(HIGH) * 2 ** 32 + chip.read(LOW);
  }

  it('makes 80 counts a microsecond from the PLL and from the crystal, through a latch', () => {
    chip.write(STEP, (1 << 10) | 2);
    chip.advance(10);
    chip.write(0x3f4c008c, 0);
    chip.advance(10);
    assert.equal(count(), 1600);
    chip.advance(10);
    assert.equal(chip.read(LOW), 1600);
  });

  it('loads 64 bits', () => {
    chip.write(BASE + 8, 2);
    chip.write(BASE + 12, -40);
    chip.write(BASE + 4, 1 << 31);
    chip.advance(1);
    assert.equal(count(), 3 * 2 ** 32 + 40);
  });

  for (const n of [0, 1, 2]) {
    it(`raises source ${71 + n} at its target, and at once for a target that has passed`, () => {
      chip.write(ENA, 1 << n);
      chip.write(BASE + 0x18 + n * 8, 800);
      chip.write(BASE + 0x2c + n * 4, 1 << 31);
      chip.advance(9.9875);
      assert.equal(chip.isAsserted(71 + n), false);
      chip.advance(0.0125);
      assert.equal(chip.isAsserted(71 + n), true);
      chip.write(CLR, 1 << n);
      chip.advance(10);
      assert.equal(chip.isAsserted(71 + n), false);
      chip.write(BASE + 0x18 + n * 8, 900);
      chip.advance(0.0125);
      assert.equal(chip.isAsserted(71 + n), true);
    });
  }

  it('keeps an exact period', () => {
    chip.write(BASE + 0x2c, (3 << 30) | 800);
    for (let period = 0; period < 20; period++) {
      chip.advance(9.9875);
      assert.equal(chip.read(RAW), 0);
      chip.advance(0.0125);
      assert.equal(chip.read(RAW), 1);
      chip.write(CLR, 1);
    }
  });
});
