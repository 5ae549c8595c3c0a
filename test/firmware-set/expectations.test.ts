import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { buildFile, builds, requireFirmwareSet, ROM_PATH } from '../support/firmware-set';
import { CLI, scratchFile } from '../support/programs';

/** Builds that wait for a block that is not modelled. They must get as far as that, and be told which block it is. */
const BLOCKED: Record<string, string> = {
  'idf51-adc': 'SENS',
  'idf53-temp-sensor': 'SENS',
  'idf42-wifi-scan-sleep': 'SENS',
};

/** What a person would have to do to see a build's expected lines. */
const STEPS: Record<string, object[]> = {
  'circuitpython-7.2': [{ 'wait-serial': 'Press any key to enter the REPL' }, { 'write-serial': '\r' }],
};

function run(name: string, steps: object[]) {
  const scenario = scratchFile('scenario.json', JSON.stringify({ steps }));
  return spawnSync(process.execPath, [CLI, 'run', buildFile(name), '--rom', ROM_PATH, '--scenario', scenario], {
    encoding: 'utf8',
  });
}

describe('the firmware set', () => {
  requireFirmwareSet();

  for (const { name, expect } of builds()) {
    if (name in BLOCKED) {
      it(`${name}: stops short of its output, and is told that ${BLOCKED[name]} is not modelled`, () => {
        assert.match(run(name, [{ delay: '400ms' }]).stderr, new RegExp(`not-modelled. ${BLOCKED[name]}`));
      });
      continue;
    }
    const outcome = expect.length > 0 ? `prints ${JSON.stringify(expect.at(-1)).slice(0, 50)}` : 'runs for a second';
    it(`${name}: ${outcome}, with no panic`, () => {
      const awaited = expect.length > 0 ? expect.map((text) => ({ 'wait-serial': text })) : [{ delay: '1s' }];
      const { status, stdout, stderr } = run(name, [...(STEPS[name] ?? []), ...awaited]);
      assert.equal(status, 0, stderr);
      assert.doesNotMatch(stdout, /Guru Meditation|abort\(\) was called|WDT_\w*RST/);
    });
  }
});
