import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../../scripts/install.mjs';
import { useFolders } from '../examples/example';
import { installIn, pack, succeed } from '../packages/consumer';
import { buildFile, builds, requireFirmwareSet } from '../support/firmware-set';

describe('the installed package, on the built-in ROM', () => {
  requireFirmwareSet();
  const newFolder = useFolders();

  // This builds the last commit, and needs the registry or npm's cache for that.
  const gitUrl = `git+${pathToFileURL(root)}`;
  const INSTALL_MILLISECONDS = 15 * 60_000;

  it('outlives the clone that a global install from git was built in', function () {
    this.timeout(INSTALL_MILLISECONDS);
    const prefix = newFolder();
    succeed(prefix, 'npm', 'install', '--global', '--prefix', prefix, '--prefer-offline', gitUrl);
    const args = ['run', buildFile('idf51-hello'), '--rom', 'builtin', '--expect', 'Hello world!'];
    assert.match(succeed(prefix, join(prefix, 'bin', 'esp32s2'), ...args), /Hello world!/);
  });

  const sources = { 'npm pack': () => pack(newFolder()), 'a git URL': () => gitUrl };
  for (const [route, source] of Object.entries(sources)) {
    describe(`from ${route}`, () => {
      let project: string;
      before(function () {
        this.timeout(INSTALL_MILLISECONDS);
        project = installIn(newFolder(), '--prefer-offline', source());
      });

      for (const name of ['idf44-littlefs', 'rust-hello-2025b']) {
        it(`runs ${name}`, () => {
          const { expect } = builds().find((build) => build.name === name)!;
          const command = join(project, 'node_modules', '.bin', 'esp32s2');
          const expectations = expect.flatMap((text) => ['--expect', text]);
          const output = succeed(project, command, 'run', buildFile(name), '--rom', 'builtin', ...expectations);
          assert.ok(output.includes(expect.at(-1)!));
        });
      }

      it('drives MicroPython through the library, and goes back to its first prompt', () => {
        const script = `const chip = require('esp32s2-studio').load(process.argv[1], { rom: 'builtin' });
          const ask = (line) => (chip.type(line + '\\r'), chip.waitFor(/^(\\d+|\\w+Error)\\b/)[1]);
          chip.waitFor('>>> ');
          const booted = chip.save();
          const first = ask('x = 6 * 7; print(x)');
          chip.restore(booted);
          console.log(first, ask('x'));`;
        const output = succeed(project, process.execPath, '-e', script, buildFile('micropython-1.18'));
        assert.equal(output, '42 NameError\n');
      });
    });
  }
});
