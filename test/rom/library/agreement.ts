import assert from 'node:assert/strict';
import { builtinRom } from '../../support/builtin-rom';
import { espressifRom, requireFirmwareSet } from '../../support/firmware-set';
import { SeededRandom } from '../../support/seeded-random';
import { LibraryBench } from './bench';
import { Deflate, deflate, Inflate, inflate, sampleData } from './miniz';
import { MINIZ_SCENARIOS } from './miniz-scenarios';
import { SCENARIOS } from './scenarios';
import { STREAM_SCENARIOS } from './stream-scenarios';
import { System } from './system';

/** Runs every scenario on both ROMs, with this many seeds. */
export function describeAgreement(seeds: number) {
  describe(`The built-in ROM's library beside Espressif's, on ${seeds} seeds`, () => {
    requireFirmwareSet();
    let systems: System[];
    before(() => (systems = [builtinRom(), espressifRom()].map((rom) => new System(new LibraryBench(rom)))));

    for (const [name, scenario] of Object.entries({ ...SCENARIOS, ...STREAM_SCENARIOS, ...MINIZ_SCENARIOS })) {
      it(name, () => {
        for (let seed = 1; seed <= seeds; seed++) {
          const [ours, theirs] = systems.map((system) => {
            system.reset();
            return { seed, observed: scenario(system, new SeededRandom(seed)) };
          });
          assert.deepEqual(ours, theirs);
        }
      });
    }

    it('inflates on each ROM what the other deflates', () => {
      const data = sampleData(new SeededRandom(1), 500 * seeds);
      for (const [from, to] of [systems, [...systems].reverse()]) {
        const stream = deflate(from.bench, data, Deflate.zlib | 16);
        assert.deepEqual(inflate(to.bench, stream, Inflate.zlib, () => 4096, 32768).data, data);
      }
    });
  });
}
