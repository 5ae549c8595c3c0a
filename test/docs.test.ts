import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { coveragePage, PAGE } from '../scripts/chip-coverage';
import { root } from '../scripts/install.mjs';

const withoutCodeBlocks = (page: string) => readFileSync(join(root, page), 'utf8').replace(/^ *```[^]*?^ *```/gm, '');

/** As GitHub makes them from the headings. */
function anchorsOf(page: string) {
  return [...withoutCodeBlocks(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function relativeLinksOf(page: string) {
  const text = withoutCodeBlocks(page).replace(/`[^`\n]*`/g, '');
  return [...text.matchAll(/(?:\]\(|\b(?:src|href)="|^\[[^\]]+\]: )([^\s)"]+)/gm)]
    .map(([, link]) => link)
    .filter((link) => !/^[a-z]+:/.test(link));
}

function resolves(page: string, link: string) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(root, target)) && (!anchor || anchorsOf(target).includes(anchor));
}

describe('the docs', () => {
  it('link only to files and headings that exist', () => {
    const pages = ['docs', 'media'].flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
        .filter((name) => name.endsWith('.md'))
        .map((name) => join(folder, name)),
    );
    const links = ['README.md', ...pages].flatMap((page) => relativeLinksOf(page).map((link) => ({ page, link })));
    assert.ok(links.length > 20);
    assert.deepEqual(
      links.filter(({ page, link }) => !resolves(page, link)),
      [],
    );
  });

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
