import assert from 'node:assert/strict';
import fc from 'fast-check';
import { PERIP_CLK_EN0, SerialBench, UART0, UART1 } from '../support/serial-bench';
import { assertProperty } from '../support/properties';

const BLOCKS = [
  [UART0, 0x78],
  [UART1, 0x78],
  [0x6001_4000, 0xc0],
  [0x3f4c_3000, 0x48],
  [0x6001_3000, 0x104],
  [0x6002_7000, 0x104],
];
const RING = 0x3ffc_0000;

const word = fc.oneof(fc.integer(), fc.nat(40), fc.constantFrom(0, -1, 0x200c_0000, 0xa33, 0x901, 0x1001));
const step = fc.tuple(fc.constantFrom(...BLOCKS), fc.oneof(fc.nat(10), fc.nat(70)), word);

describe('the serial blocks', () => {
  it('take any register values, and replay them alike from a snapshot', () => {
    const chip = new SerialBench();
    chip.setBits(PERIP_CLK_EN0, (1 << 7) | (1 << 8) | (1 << 18));
    for (const [output, pad, ...inputs] of [
      [14, 4, 17, 95],
      [17, 5, 14, 96, 15],
      [29, 6, 29],
      [30, 7, 30],
    ]) {
      chip.routeOut(output, pad, true);
      for (const input of inputs) chip.routeIn(pad, input);
    }
    chip.describe(RING, { buffer: RING + 64, size: 5, length: 5, eof: 1, next: RING });
    const start = chip.machine.save();
    const play = (steps: [number[], number, number][]) => {
      for (const [[base, last], index, value] of steps) {
        chip.write(base + Math.min(4 * index, last), value);
        chip.advance(0.5);
      }
      return BLOCKS.map(([base, last]) => Array.from({ length: last / 4 }, (_, index) => chip.bits(base + 4 * index)));
    };
    const steps = fc.array(step, { minLength: 150, maxLength: 150 });
    assertProperty(
      fc.property(steps, steps, (before, after) => {
        chip.machine.restore(start);
        play(before);
        const middle = chip.machine.save();
        const registers = play(after);
        chip.machine.restore(middle);
        assert.deepEqual(play(after), registers);
      }),
      { numRuns: 40, endOnFailure: true },
    );
  });
});
