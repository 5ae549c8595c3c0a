import assert from 'node:assert/strict';
import { BenchChip } from '../support/bench-chip';
import { codes } from '../support/pulse-bench';

const [LEDC, RMT, PCNT] = [0x3f419000, 0x3f416000, 0x3f417000];
const [FROM, TO] = [4, 38];

describe('LEDC, RMT and PCNT through the GPIO matrix and a wire', () => {
  let chip: BenchChip;
  beforeEach(() => {
    chip = new BenchChip({ parts: [{ type: 'wire', pins: [FROM, TO] }] });
    chip.setBits(0x3f4c0040, 7 << 9);
  });

  function route(output: number, input: number, inputPad = TO) {
    for (const pad of [FROM, inputPad]) chip.write(0x3f409004 + pad * 4, (1 << 12) | (1 << 9) | (1 << 7));
    chip.write(0x3f404554 + FROM * 4, output);
    chip.write(0x3f404024, 1 << FROM);
    chip.write(0x3f404154 + input * 4, (1 << 7) | inputPad);
  }

  /** What `look` sees after a time, which must be the same when that time is replayed from a snapshot. */
  function afterReplay<T>(microseconds: number, look: () => T) {
    const snapshot = chip.machine.save();
    chip.advance(microseconds);
    const seen = look();
    chip.advance(33);
    chip.machine.restore(snapshot);
    chip.advance(microseconds);
    assert.deepEqual(look(), seen);
    return seen;
  }

  function countPwm(inputPad: number) {
    route(79, 39, inputPad);
    chip.write(PCNT, (1 << 18) | (1 << 10) | 16);
    chip.write(PCNT + 0x60, 0);
    chip.write(LEDC + 0xd0, 1);
    chip.write(LEDC + 0xa0, (1 << 25) | (800 << 4) | 8);
    chip.write(LEDC + 8, 10 << 4);
    chip.write(LEDC + 0xc, (3 << 30) | (100 << 20) | (3 << 10) | 2);
    chip.write(LEDC, 0x14);
    chip.advance(1230.1);
    return afterReplay(8775, () => [chip.read(PCNT + 0x30), chip.read(LEDC + 0x10) >> 4]);
  }

  it('count the pulses of a fading 100 kHz PWM', () => assert.deepEqual(countPwm(TO), [1000, 210]));

  it('count nothing from the wrong pad', () => assert.deepEqual(countPwm(5), [0, 210]));

  for (const [name, carrier, trim] of [
    ['exactly', 0, 0],
    ['under a carrier', 3 << 28, 1],
  ] as const) {
    it(`receive an RMT frame ${name}`, () => {
      const frame = [
        [9000, 4500],
        [560, 1690],
        [560, 560],
        [2, 4],
        [20000, 0],
      ];
      route(87, 84);
      chip.write(RMT + 0x80, 1);
      frame.forEach(([high, low], n) => chip.write(RMT + 0x400 + n * 4, codes(1, high, 0, low)));
      chip.write(RMT + 0x60, (79 << 16) | 79);
      chip.write(RMT + 0x90, 1);
      for (const conf0 of [0x10, 0x18]) chip.write(RMT + conf0, carrier | (1 << 27) | (1 << 24) | (25000 << 8) | 80);
      chip.write(RMT + 0x1c, (1 << 17) | (1 << 5) | 2);
      chip.advance(7.3);
      chip.write(RMT + 0x14, (1 << 17) | 1);
      chip.advance(14000.5);
      const seen = afterReplay(50_000, () => [
        chip.read(RMT + 0x50),
        ...frame.map((_, n) => chip.read(RMT + 0x500 + n * 4)),
      ]);
      // A burst of the carrier ends with its low half.
      assert.deepEqual(seen, [0x11, ...frame.map(([high, low]) => codes(1, high - trim, 0, low && low + trim))]);
      assert.deepEqual(chip.findings, []);
    });
  }
});
