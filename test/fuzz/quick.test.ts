import assert from 'node:assert/strict';
import { requireTools } from '../support/requirements';
import { howToRepeat, trySeed } from './harness';
import { READERS } from './readers';

for (const [name, reader] of Object.entries(READERS)) {
  describe(`fuzzing ${name}`, () => {
    requireTools(...(reader.tools ?? []));

    it('only succeeds or refuses clearly', () => {
      let successes = 0;
      for (let seed = 1; seed <= reader.quick; seed++) {
        try {
          successes += Number(trySeed(reader, seed));
        } catch (cause) {
          throw new Error(howToRepeat(name, seed), { cause });
        }
      }
      assert.ok(successes > 0, 'No input gets to the end of the reader.');
    });
  });
}
