import assert from 'node:assert/strict';
import { fromSeconds } from '../../emulator/core/time';
import { fingerprint, runInPieces } from '../support/fingerprint';
import { boot, builds, requireFirmwareSet } from '../support/firmware-set';
import { SeededRandom } from '../support/seeded-random';

/** The interpreter sets the pace, so this is short. 0.45 takes every build past the start of its app. */
const LIMIT = fromSeconds(Number(process.env.ESP32S2_SECONDS ?? 0.2));

describe('each build of the firmware set', () => {
  requireFirmwareSet();

  for (const { name } of builds()) {
    it(`${name} runs alike on both engines, however the run is cut or rewound`, () => {
      const random = new SeededRandom(name.length);
      const reference = boot(name, { engine: 'interpreter' });
      reference.machine.run(LIMIT);
      const expected = fingerprint(reference.machine);

      const session = boot(name);
      runInPieces(session.machine, random.between(LIMIT / 4, LIMIT / 2), () => random.between(1, 200_000));
      const [snapshot, printed] = [session.machine.save(), session.output];
      for (let pass = 0; pass < 2; pass++) {
        runInPieces(session.machine, LIMIT, () => random.between(1, pass === 0 ? 5_000_000 : LIMIT));
        assert.equal(session.output, reference.output);
        assert.deepEqual(fingerprint(session.machine), expected);
        session.machine.restore(snapshot);
        session.output = printed;
      }
    });
  }
});
