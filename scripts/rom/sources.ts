// Finds the built-in ROM's sources, and tells whether a ROM was built from them.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CONSTANTS, VARIABLES } from '../../emulator/rom/entries/data';
import { ENTRIES } from '../../emulator/rom/entries/groups';
import { registerHeader } from './register-header';

export const SOURCE_FOLDER = fileURLToPath(new URL('../../emulator/rom/source', import.meta.url));

/** A C or assembly file. */
export interface Unit {
  /** From SOURCE_FOLDER, with forward slashes. */
  readonly path: string;
  /** Declarations of the peripheral registers that it names. */
  readonly registers: string;
  /** Of all that the compiler reads for it. */
  readonly hash: string;
}

export const hashOf = (...texts: string[]): string => createHash('sha256').update(texts.join('\0')).digest('hex');

/** A file and the headers that it includes, from its own folder or from include/. */
function textsOf(path: string, all: readonly string[], found = new Map<string, string>()): Map<string, string> {
  if (found.has(path)) return found;
  const text = readFileSync(join(SOURCE_FOLDER, path), 'utf8');
  found.set(path, text);
  for (const [, name] of text.matchAll(/^#\s*include "(.+)"/gm)) {
    const candidates = [dirname(path), 'include'].map((folder) => join(folder, name).replaceAll('\\', '/'));
    const header = candidates.find((candidate) => all.includes(candidate));
    if (header) textsOf(header, all, found);
  }
  return found;
}

export function findUnits(): Unit[] {
  const all = readdirSync(SOURCE_FOLDER, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll('\\', '/'))
    .sort();
  return all
    .filter((path) => /\.[cS]$/.test(path))
    .map((path) => {
      const texts = [...textsOf(path, all).values()];
      const code = texts.join('\n').replace(/\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\n])*"/g, ' ');
      const registers = path.endsWith('.c') ? registerHeader(new Set(code.match(/\w+/g))) : '';
      return { path, registers, hash: hashOf(path, registers, ...texts) };
    });
}

/** The code of these scripts is a source too. */
export const scriptText = (name: string): string => readFileSync(new URL(name, import.meta.url), 'utf8');

export function sourceHash(units: readonly Unit[]): string {
  const scripts = ['compile.ts', 'link.ts', 'space.ts', 'write-elf.ts'].map(scriptText);
  return hashOf(JSON.stringify([ENTRIES, CONSTANTS, VARIABLES]), ...scripts, ...units.map(({ hash }) => hash));
}
