import assert from 'node:assert/strict';
import { BenchChip } from '../support/bench-chip';

describe('The random number generator', () => {
  const words = (chip: BenchChip) => Array.from({ length: 100 }, () => chip.read(0x60035110));

  it('gives varying words that depend only on the seed, and a peek takes none', () => {
    const first = words(new BenchChip({ seed: 1 }));
    assert.equal(new Set([0, ...first]).size, 101);
    const again = new BenchChip({ seed: 1 });
    again.bits(0x60035110);
    assert.deepEqual(words(again), first);
    assert.notDeepEqual(words(new BenchChip({ seed: 2 })), first);
  });
});
