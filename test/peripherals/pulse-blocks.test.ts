import assert from 'node:assert/strict';
import fc from 'fast-check';
import { PulseBench } from '../support/pulse-bench';
import { assertProperty } from '../support/properties';

describe('LEDC, RMT and PCNT', () => {
  it('survive any register values, and replay exactly from a snapshot', () => {
    const word = (base: number, count: number) => fc.nat(count - 1).map((index) => base + index * 4);
    const address = fc.oneof(
      word(0x3f419000, 10),
      word(0x3f4190a0, 4),
      word(0x3f4190c0, 5),
      word(0x3f416010, 4),
      word(0x3f416000, 40),
      word(0x3f416400, 3),
      word(0x3f417000, 3),
      word(0x3f417060, 1),
      word(0x3f4c0040, 3),
    );
    const value = fc.oneof(
      fc.integer(),
      fc.constantFrom(0, -1, 1, 3, 0x14, 0x2001002, 0x20041, 0x20022, 0x1000001, 0x38002),
    );
    const steps = fc.array(fc.tuple(address, value, fc.nat(300)), { minLength: 60, maxLength: 60 });
    const property = fc.property(steps, (list) => {
      const bench = new PulseBench();
      bench.connect('LEDC_LS_SIG0', 'PCNT_SIG_CH0_0');
      bench.connect('RMT_SIG0', 'RMT_SIG1');
      bench.write(0x3f4190d0, 1);
      bench.write(0x3f416080, 3);
      const play = (part: typeof list) => {
        for (const [where, what, wait] of part) {
          bench.write(where, what);
          bench.advance(wait);
        }
        return bench.sim.store.save();
      };
      const middle = play(list.slice(0, 30));
      const end = play(list.slice(30));
      bench.sim.store.restore(middle);
      const plain = (snapshot: readonly unknown[]) => snapshot.filter((part) => !Array.isArray(part));
      assert.deepEqual(plain(play(list.slice(30))), plain(end));
    });
    assertProperty(property, { numRuns: 25 });
  });
});
