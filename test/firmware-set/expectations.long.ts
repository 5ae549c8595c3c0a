import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { buildFile, builds, requireFirmwareSet, ROM_PATH, stepsToExpectations } from '../support/firmware-set';
import { CLI, scratchFile } from '../support/programs';

function run(name: string, steps: object[]) {
  const scenario = scratchFile('scenario.json', JSON.stringify({ steps }));
  return spawnSync(process.execPath, [CLI, 'run', buildFile(name), '--rom', ROM_PATH, '--scenario', scenario], {
    encoding: 'utf8',
  });
}

describe('the firmware set', () => {
  requireFirmwareSet();

  for (const build of builds()) {
    const { name, expect } = build;
    const outcome = expect.length > 0 ? `prints ${JSON.stringify(expect.at(-1)).slice(0, 50)}` : 'runs for a second';
    it(`${name}: ${outcome}, with no panic`, () => {
      const { status, stdout, stderr } = run(name, stepsToExpectations(build));
      assert.equal(status, 0, stderr);
      assert.doesNotMatch(stdout, /Guru Meditation|abort\(\) was called|WDT_\w*RST/);
    });
  }
});
