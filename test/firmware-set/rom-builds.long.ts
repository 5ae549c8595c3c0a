import assert from 'node:assert/strict';
import { toSeconds } from '../../emulator/core/time';
import type { Rom } from '../../emulator/rom/rom';
import { builtinRom } from '../support/builtin-rom';
import {
  boot,
  builds,
  espressifRom,
  requireFirmwareSet,
  stepsToExpectations,
  type Build,
} from '../support/firmware-set';

function run(build: Build, rom: Rom) {
  const session = boot(build.name, { rom });
  for (const step of stepsToExpectations(build)) {
    if ('wait-serial' in step) session.waitFor(step['wait-serial']);
    else if ('write-serial' in step) session.type(step['write-serial']);
    else session.run(1);
  }
  const { now, findings } = session.machine;
  // A log line's time stamp, as in `I (31)`.
  const lines = session.output.replace(/([EWIDV]) \(\d+\)/g, '$1 ()').split('\n');
  return { lines, seconds: toSeconds(now), findings: findings.all.map(({ id }) => id) };
}

describe('the firmware set, on the built-in ROM', () => {
  requireFirmwareSet();

  for (const build of builds()) {
    it(`${build.name}: prints what it does on Espressif's, as early, with no other findings`, () => {
      const [ours, theirs] = [builtinRom(), espressifRom()].map((rom) => run(build, rom));
      assert.deepEqual(ours.lines, theirs.lines);
      assert.deepEqual(
        ours.findings.filter((id) => !theirs.findings.includes(id)),
        [],
      );
      assert.ok(ours.seconds <= theirs.seconds * 1.01, `${ours.seconds} s against ${theirs.seconds} s`);
    });
  }
});
