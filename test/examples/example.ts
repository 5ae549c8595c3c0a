import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EXAMPLE } from '../../scripts/build-example.mjs';

export { EXAMPLE };
export const EXAMPLE_ELF = join(EXAMPLE, 'blinky.elf');
export const MAIN_C = join(EXAMPLE, 'main.c');
export const CONSOLE_C = join(EXAMPLE, 'console.c');

/** The number of the first line of a file that holds `text`. */
export function lineOf(path: string, text: string) {
  const line =
    readFileSync(path, 'utf8')
      .split('\n')
      .findIndex((each) => each.includes(text)) + 1;
  if (line === 0) throw new Error(`${path} has no ${text}`);
  return line;
}

/** Returns a maker of folders that go at the end of the enclosing suite. */
export function useFolders() {
  const folders: string[] = [];
  after(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));
  return () => folders[folders.push(realpathSync(mkdtempSync(join(tmpdir(), 'esp32s2-')))) - 1];
}
