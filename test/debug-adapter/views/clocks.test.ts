import assert from 'node:assert/strict';
import { viewClocks } from '../../../debug-adapter/views/clocks';
import { BenchChip } from '../../support/bench-chip';

const SYSTEM = 0x3f4c0000;
const LEDC = 0x3f419000;

function look({ machine }: BenchChip) {
  const { nodes, blocks } = viewClocks(machine);
  return {
    node: (id: string) => nodes.find((node) => node.id === id)!,
    block: (name: string) => blocks.find((block) => block.name === name)!,
  };
}

describe('the clock view', () => {
  it('follows the CPU from the crystal at reset to 240 MHz', () => {
    const chip = new BenchChip({ asReset: true });
    const before = look(chip).node;
    assert.deepEqual([before('cpuMux').selected, before('cpuDivider').label, before('cpu').hz], ['xtal', '÷ 2', 20e6]);
    chip.write(SYSTEM + 0x18, (1 << 2) | 2);
    chip.write(SYSTEM + 0x8c, 1 << 10);
    const after = look(chip).node;
    assert.deepEqual(
      ['pll', 'cpu', 'apb', 'refTick', 'apll'].map((id) => after(id).hz),
      [480e6, 240e6, 80e6, 1e6, 0],
    );
  });

  it("shows a block's gate, and the rates that its dividers give", () => {
    const chip = new BenchChip();
    assert.equal(look(chip).block('LEDC').gate, 'gated');
    chip.setBits(SYSTEM + 0x40, 1 << 11);
    chip.setBits(SYSTEM + 0x48, 1 << 11);
    assert.equal(look(chip).block('LEDC').gate, 'reset');
    chip.clearBits(SYSTEM + 0x48, 1 << 11);
    chip.write(LEDC + 0xd0, 3);
    // The crystal over 2.5, and 10 bits.
    chip.write(LEDC + 0xa0, (1 << 25) | (640 << 4) | 10);
    chip.write(0x3f400014, (8 << 20) | 62);
    const { block } = look(chip);
    assert.deepEqual(
      block('LEDC').outputs.map(({ hz }) => hz),
      [15625, 0, 0, 0],
    );
    assert.equal(block('UART0').outputs[0].hz, 1_280_000);
  });

  it('gives the rates of SPI, I2S and TWAI', () => {
    const chip = new BenchChip();
    chip.setBits(SYSTEM + 0x40, (1 << 19) | (1 << 4));
    chip.write(0x3f424014, (1 << 18) | (3 << 12));
    chip.write(0x3f40f0ac, (2 << 21) | (16 << 14) | (1 << 8) | 39);
    chip.write(0x3f40f0b0, (16 << 12) | 8);
    chip.write(0x3f40f008, (1 << 7) | (1 << 4));
    chip.write(0x3f42b018, 3);
    chip.write(0x3f42b01c, (3 << 4) | 14);
    chip.write(0x3f42b000, 0);
    const rates = (name: string) =>
      look(chip)
        .block(name)
        .outputs.map(({ hz }) => Math.round(hz));
    assert.deepEqual(['SPI2', 'I2S0', 'TWAI'].map(rates), [[10e6], [4_096_000, 512_000, 16_000], [500_000]]);
  });
});
