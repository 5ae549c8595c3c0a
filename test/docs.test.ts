import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { coveragePage, PAGE } from '../scripts/chip-coverage';
import { root } from '../scripts/install.mjs';

describe('the docs', () => {
  it('have the coverage table that the declarations give', () => {
    assert.ok(readFileSync(PAGE, 'utf8') === coveragePage(), 'Run `npm run docs`.');
  });

  it('list every finding', () => {
    const folder = join(root, 'emulator');
    const sources = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
    const ids = sources.flatMap((name) =>
      [...readFileSync(join(folder, name), 'utf8').matchAll(/report\(\{\s+id: '([\w-]+)'/g)].map(([, id]) => id),
    );
    const page = readFileSync(join(root, 'docs', 'findings.md'), 'utf8');
    assert.ok(ids.length > 20);
    assert.deepEqual(
      ids.filter((id) => !page.includes(`\`${id}\``)),
      [],
    );
  });
});
