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
});
