import assert from 'node:assert/strict';
import { BusBench } from '../support/bus-bench';
import { outSelectOf } from '../support/pin-bench';

const BASE = 0x3f4cf000;
const SOURCE = 27;

/** Outputs 0 to 3 are on GPIO1 to GPIO4, and inputs 0 to 2 on GPIO11 to GPIO13. */
function bench() {
  const chip = new BusBench();
  chip.setBits(0x3f4c0010, 1 << 7);
  chip.clearBits(0x3f4c0014, 1 << 7);
  for (const n of [0, 1, 2, 3]) chip.write(outSelectOf(1 + n), 235 + n);
  for (const n of [0, 1, 2]) chip.routeIn(235 + n, 11 + n);
  return { chip, pins: () => [4, 3, 2, 1].map((pad) => chip.probe(pad)).join('') };
}

describe('dedicated GPIO', () => {
  it('writes its outputs directly, through a mask, and one by one', () => {
    const { chip, pins } = bench();
    chip.write(BASE, 0b0101);
    assert.equal(pins(), '0101');
    chip.write(BASE + 0x04, (0b1100 << 8) | 0b1010);
    assert.equal(pins(), '1001');
    chip.write(BASE + 0x08, 0b00_11_01_10);
    assert.deepEqual([pins(), chip.read(BASE + 0x0c)], ['1110', 0b1110]);
  });

  it('takes the channels that are given to the CPU from its instructions', () => {
    const { chip, pins } = bench();
    chip.write(BASE + 0x10, 0b0111);
    chip.apply(12, 1);
    chip.apply(13, 1);
    // set_bit_gpio_out 0x09; get_gpio_in a2; movi a3, 2; wr_mask_gpio_out a2, a3; waiti 15
    const code = [0x061090, 0x063020, 0x02a032, 0x062230, 0x007f00].flatMap((word) => [0, 8, 16].map((n) => word >> n));
    code.forEach((byte, index) => chip.write(0x3ffb8000 + index, byte & 0xff, 1));
    chip.machine.cpu.core.registers.pc = 0x40028000;
    chip.advance(1);
    assert.deepEqual([pins(), chip.read(BASE + 0x18), chip.machine.cpu.core.registers.a(2)], ['0011', 0b110, 0b110]);
  });

  it('interrupts on edges and levels', () => {
    const { chip } = bench();
    chip.write(BASE + 0x1c, (3 << 6) | (4 << 3) | 5);
    chip.write(BASE + 0x24, 0b010);
    for (const pad of [11, 12, 13]) chip.apply(pad, 1);
    assert.deepEqual([chip.read(BASE + 0x20), chip.isAsserted(SOURCE)], [0b101, false]);
    chip.apply(12, 0);
    assert.deepEqual([chip.read(BASE + 0x28), chip.isAsserted(SOURCE)], [0b010, true]);
    chip.write(BASE + 0x2c, 0xff);
    assert.deepEqual([chip.read(BASE + 0x20), chip.isAsserted(SOURCE)], [0b100, false]);
  });

  it('is gated and in reset at power-on', () => {
    const chip = new BusBench();
    chip.write(BASE, 1);
    assert.deepEqual([chip.bits(BASE + 0x0c), chip.findings], [0, ['block-in-reset']]);
  });
});
