import assert from 'node:assert/strict';
import { BLOCKS } from '../../../emulator/chip/blocks';
import type { ChipReading } from '../../../emulator/chip/summaries/reading';
import { summarise } from '../../../emulator/chip/summaries/summarise';
import { BenchChip } from '../../support/bench-chip';

const HZ = { cpu: 240e6, apb: 80e6, refTick: 1e6, xtal: 40e6, digitalRtc8m: 8.5e6, slow: 90e3 };

/** With these words by offset, and 0 elsewhere. */
function summaryOf(name: string, words: Record<number, number>) {
  const chip: ChipReading = { peek: (_, offset) => words[offset] ?? 0, hz: (clock) => HZ[clock] };
  return summarise(
    chip,
    BLOCKS.find((block) => block.name === name)!,
  );
}

describe('block summaries', () => {
  it('cover exactly the blocks that a machine has', () => {
    const built = new BenchChip().machine.bus.peripherals.devices.map(({ block }) => block.name);
    assert.deepEqual(
      BLOCKS.map(({ name }) => name),
      built.sort(),
    );
  });

  it("give a UART's format and queue", () => {
    const [APB, EIGHT_BITS, ONE_STOP] = [1 << 27, 3 << 2, 1 << 4];
    assert.equal(
      summaryOf('UART1', { 0x14: (7 << 20) | 694, 0x1c: 3 << 16, 0x20: APB | EIGHT_BITS | ONE_STOP }),
      '115200 8N1, 3 bytes queued',
    );
    assert.equal(
      summaryOf('UART0', { 0x08: 1, 0x14: 100, 0x1c: 1, 0x20: 0b111011 }),
      '10000 7O2, 1 byte unread, interrupt raised',
    );
  });

  it("give an LEDC channel's frequency and duty", () => {
    // 80 MHz / (500/256) / 2^13 is 5 kHz.
    assert.equal(summaryOf('LEDC', { 0x14: 4 | 1, 0x24: 2048 << 4, 0xa8: (500 << 4) | 13, 0xd0: 1 }), 'CH1 5 kHz 25%');
  });

  it("give a pulse counter's sign, and the CPU's clock", () => {
    assert.equal(summaryOf('PCNT', { 0x00: 1 << 18, 0x30: 0xfffe }), 'U0 at -2');
    assert.equal(summaryOf('SYSTEM', { 0x8c: 1 << 10 }), 'CPU 240 MHz from PLL, APB 80 MHz');
  });

  it('make sense of any register values, with or without clocks', () => {
    for (const block of BLOCKS)
      for (const word of [0, 0xffffffff, 0x55555555, 0xaaaaaaaa])
        for (const hz of [0, 80e6]) {
          const summary = summarise({ peek: () => word, hz: () => hz }, block);
          assert.doesNotMatch(summary, /NaN|Infinity|undefined|^$/, block.name);
          assert.notEqual(summary, block.description);
        }
  });
});
