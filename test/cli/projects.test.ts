import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { useFolders } from '../examples/example';
import { CLI } from '../support/programs';
import { exampleParts, LAYOUTS, writeFiles } from '../support/projects';

describe('the command in a project folder', () => {
  const newFolder = useFolders();
  const esp32s2 = (cwd: string, ...args: string[]) =>
    spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: 'utf8', env: { HOME: cwd, USERPROFILE: cwd } });

  it('runs its build, and keeps the flash only when asked to, until it is erased', () => {
    const folder = writeFiles(newFolder(), LAYOUTS.Cargo(exampleParts()));
    assert.equal(esp32s2(folder, 'run', '--expect', 'Hello').status, 0);
    assert.deepEqual(readdirSync(folder).sort(), ['Cargo.toml', 'target']);
    assert.equal(esp32s2(folder, 'run', '--expect', 'Hello', '--persist', '.esp32s2').status, 0);
    const kept = ['--persist', join(folder, '.esp32s2'), '--no-flash'];
    assert.equal(esp32s2(newFolder(), 'run', '--expect', 'Hello', ...kept).status, 0);
    assert.equal(esp32s2(folder, 'erase').stdout, 'Erased the flash saved in .esp32s2.\n');
  });

  it('names the builds in one line if there are several and nobody to ask', () => {
    const parts = exampleParts();
    const folder = writeFiles(newFolder(), { ...LAYOUTS.PlatformIO(parts, 'a'), ...LAYOUTS.Arduino(parts) });
    const { status, stderr } = esp32s2(folder, 'run');
    assert.equal(status, 2);
    assert.match(
      stderr,
      /^esp32s2: \. holds 2 builds\. Name one of them: (?=.*"\.pio\/build\/a")(?=.*"build\/esp32).*\n$/,
    );
  });
});
