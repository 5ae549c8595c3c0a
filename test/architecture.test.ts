import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from '../scripts/install.mjs';

const SOURCE_FOLDERS = ['cli', 'debug-adapter', 'emulator', 'extension', 'library', 'webviews'];
/** Static or dynamic, of values or of types, and re-exports too. */
const RELATIVE_IMPORT = /\b(?:from |import |import\()'(\.[^']*)'/g;

function importGraph() {
  const files = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => join(folder, name)),
  );
  const importsOf = (file: string) =>
    [...readFileSync(join(root, file), 'utf8').matchAll(RELATIVE_IMPORT)].map(([, path]) =>
      join(dirname(file), `${path}.ts`),
    );
  return new Map(files.map((file) => [file, importsOf(file)]));
}

function cyclesIn(graph: Map<string, string[]>) {
  const cycles: string[] = [];
  const finished = new Set<string>();
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    else if (!finished.has(file)) {
      for (const imported of graph.get(file) ?? []) visit(imported, [...path, file]);
      finished.add(file);
    }
  };
  for (const file of graph.keys()) visit(file, []);
  return cycles;
}

describe('the source', () => {
  it('has no import cycle, even through types', () => {
    const graph = importGraph();
    assert.ok(graph.get(join('emulator', 'cpu', 'core.ts'))?.includes(join('emulator', 'memory', 'bus.ts')));
    assert.deepEqual(cyclesIn(graph), []);
  });

  it('is checked by a search that finds a cycle, and takes a shared import for none', () => {
    const graph = new Map(Object.entries({ a: ['b', 'd'], b: ['c', 'd'], c: ['b'], d: [] }));
    assert.deepEqual(cyclesIn(graph), ['b > c > b']);
  });
});
