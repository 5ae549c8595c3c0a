import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/install.mjs';
import { useFolders } from '../examples/example';
import { writeFiles } from '../support/projects';
import { blockAfter, installIn, pack, succeed } from './consumer';

describe('the npm package, installed outside the checkout', () => {
  const newFolder = useFolders();
  let project: string;
  before(() => (project = installIn(newFolder(), '--offline', pack(newFolder()))));
  const node = (...args: string[]) => succeed(project, process.execPath, ...args);

  it('brings no other package, no sources, and its licences', () => {
    const modules = join(project, 'node_modules');
    assert.deepEqual(readdirSync(modules).sort(), ['.bin', '.package-lock.json', 'esp32s2-studio']);
    const folder = join(modules, 'esp32s2-studio');
    assert.deepEqual(readdirSync(folder).sort(), ['LICENSE', 'README.md', 'dist', 'docs', 'examples', 'package.json']);
    const notices = readFileSync(join(folder, 'dist', 'THIRD-PARTY-NOTICES.txt'), 'utf8');
    assert.match(notices, /^commander \S+ \(MIT\)\n[^=]*In: dist\/cli\.js\n=+\n[^=]*TJ Holowaychuk/m);
    assert.match(notices, /^@vscode\/codicons \S+ \(CC-BY-4\.0\)\n[^=]*\.ttf[^=]*=+\n\nAttribution 4\.0/m);
    assert.doesNotMatch(notices, /^(mocha|esbuild|typescript) \d/m);
  });

  it('runs the commands of docs/ci.md', () => {
    const output = succeed(project, 'sh', '-c', blockAfter('ci.md', 'With the command'));
    assert.match(output, /^Hello from[^]*Blink 2[^]*Hello from[^]*Button press 1/);
    assert.match(readFileSync(join(project, 'pins.vcd'), 'utf8'), / GPIO18 /);
  });

  it('passes the test of docs/library.md, run as docs/ci.md says', () => {
    writeFiles(project, { 'test/firmware.test.mjs': blockAfter('library.md', 'A test') });
    const [, , ...args] = blockAfter('ci.md', 'With the library').trim().split(' ');
    node(join(root, 'node_modules', 'mocha', 'bin', 'mocha.js'), ...args);
    assert.match(readFileSync(join(project, 'results.xml'), 'utf8'), /tests="3" failures="0" errors="0" skipped="0"/);
  });

  it('gives import and require the same exports, which are those that it declares', () => {
    const script = `const required = require('esp32s2-studio');
      import('esp32s2-studio').then((imported) =>
        console.log(Object.keys(required).filter((name) => imported[name] === required[name]).sort().join()));`;
    assert.equal(node('-e', script).trim(), 'InputError,TimeoutError,load');
  });

  it('has types for a strict consumer of either kind', () => {
    const source = `import { load, InputError, TimeoutError, type Chip } from 'esp32s2-studio';
      const chip: Chip = load('build', { seed: 2 });
      export const groups: string[] = chip.waitFor(/a/, { timeout: 1 });
      export const bytes: Uint8Array = chip.readMemory(chip.read('&a'), 4);
      export const errors: Error[] = [new InputError(), new TimeoutError()];
      // @ts-expect-error
      chip.pin(4).setLevel(2);`;
    const compilerOptions = { strict: true, exactOptionalPropertyTypes: true, noEmit: true, module: 'node16' };
    writeFiles(project, {
      'imports.mts': source,
      'requires.cts': source,
      'tsconfig.json': JSON.stringify({ compilerOptions: { ...compilerOptions, lib: ['es2020'], types: [] } }),
    });
    assert.equal(node(join(root, 'node_modules', 'typescript', 'bin', 'tsc')), '');
  });
});
