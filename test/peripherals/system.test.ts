import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';
import { BenchChip } from '../support/bench-chip';

const [CLK_EN0, CLK_EN1, RST_EN0, RST_EN1] = [0x3f4c0040, 0x3f4c0044, 0x3f4c0048, 0x3f4c004c];

describe('System registers', () => {
  let chip: BenchChip;
  beforeEach(() => void (chip = new BenchChip()));

  for (const [name, bit, register] of [
    ['RMT', 9, 0x3f41608c],
    ['PCNT', 10, 0x3f417004],
    ['LEDC', 11, 0x3f419004],
    ['TIMG0', 13, 0x3f41f010],
    ['TIMG1', 15, 0x3f420010],
    ['SYSTIMER', 29, 0x3f423008],
  ] as const) {
    it(`gates ${name} without losing its state, and holds it in reset`, () => {
      chip.setBits(CLK_EN0, 1 << bit);
      chip.write(register, 5);
      chip.clearBits(CLK_EN0, 1 << bit);
      chip.write(register, 6);
      assert.equal(chip.read(register), 0);
      chip.setBits(CLK_EN0, 1 << bit);
      assert.equal(chip.read(register), 5);
      chip.setBits(RST_EN0, 1 << bit);
      chip.advance(10);
      chip.write(register, 7);
      assert.equal(chip.read(RST_EN0), 1 << bit);
      chip.write(RST_EN0, 0);
      assert.deepEqual([chip.read(register), chip.findings], [0, ['block-clock-gated', 'block-in-reset']]);
    });
  }

  it("does not report the bus clear that ESP-IDF's I2C driver asks for while it resets the block", () => {
    const [SCL_SP_CONF, CTR] = [0x3f4130a0, 0x3f413004];
    chip.setBits(RST_EN0, 1 << 7);
    chip.setBits(SCL_SP_CONF, (9 << 1) | 1);
    assert.deepEqual(chip.findings, []);
    chip.read(CTR);
    assert.deepEqual(chip.findings, ['block-in-reset']);
  });

  it('resets SHA with HMAC and with DS, but not with AES', () => {
    chip.write(CLK_EN1, 4);
    const survives = (bit: number) => {
      chip.write(RST_EN1, 0);
      chip.write(0x3f43b000, 2);
      chip.write(RST_EN1, 1 << bit);
      chip.write(RST_EN1, 0);
      return chip.read(0x3f43b000) === 2;
    };
    assert.deepEqual([1, 2, 4, 5].map(survives), [true, false, false, false]);
  });

  it('checksums the chosen words of RTC fast memory', () => {
    [1, 2, 3, 4].forEach((byte, word) => chip.write(0x3ff9e000 + word * 4, byte));
    chip.write(0x3f4c0078, (1 << 20) | (1 << 9));
    assert.equal(chip.bits(0x3f4c0078, 31, 31), 0);
    chip.setBits(0x3f4c0078, 1 << 8);
    assert.deepEqual(
      [chip.bits(0x3f4c0078, 31, 31), chip.read(0x3f4c007c)],
      [1, crc32(Uint8Array.of(2, 0, 0, 0, 3, 0, 0, 0))],
    );
  });
});
