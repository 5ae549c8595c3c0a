import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { root } from '../../scripts/install.mjs';
import { useFolders } from '../examples/example';
import { CLI } from '../support/programs';

describe("the command's usage", () => {
  const newFolder = useFolders();
  const command = (...args: string[]) =>
    spawnSync(process.execPath, [CLI, ...args], { cwd: newFolder(), encoding: 'utf8' });

  it('has in its help the options of the manual, and the exit statuses', () => {
    const { status, stdout } = command('run', '--help');
    const options = (text: string) =>
      Array.from(text.matchAll(/^(?: {2}|\| `)(--[\w-]+)/gm), ([, name]) => name).sort();
    assert.equal(status, 0);
    assert.deepEqual(options(stdout), options(readFileSync(`${root}docs/cli.md`, 'utf8')));
    assert.match(stdout, /Exit status:\n {2}0 .*\n {2}1 .*\n {2}2 /);
  });

  for (const [args, message] of [
    [['run', '--timeot', '1'], /^esp32s2: unknown option '--timeot' \(Did you mean --timeout\?\)\n$/],
    [['check'], /^esp32s2: esp32s2\.json does not exist\. Name the file to check, or its folder\.\n$/],
  ] as const) {
    it(`refuses "${args.join(' ')}" in one line`, () => {
      const { status, stdout, stderr } = command(...args);
      assert.deepEqual([status, stdout], [2, '']);
      assert.match(stderr, message);
    });
  }
});
