// Compiles the built-in ROM's sources, through a cache of object files.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { assemble, toAssembly } from '../xtensa-toolchain.mjs';
import { hashOf, scriptText, SOURCE_FOLDER, type Unit } from './sources';

const CACHE = fileURLToPath(new URL('../../node_modules/.cache/builtin-rom', import.meta.url));

const C_FLAGS = (
  '-std=gnu23 -Os -Wall -Werror -funsigned-char -fno-strict-aliasing -fwrapv -fomit-frame-pointer ' +
  '-ffunction-sections -fdata-sections -fno-addrsig -fno-verbose-asm'
).split(' ');

const inRange = (text: string, low: number, high: number): boolean => Number(text) >= low && Number(text) <= high;

/** Clang uses neither narrow instructions nor direct calls, and the ROM has no room to spare. */
function tighten(assembly: string): string {
  const literals = new Map(
    [...assembly.matchAll(/\.literal (\S+), ([a-z_]\w*)$/gim)].map(([, at, name]) => [at, name]),
  );
  return (
    assembly
      // In the emulator every access completes before the next instruction.
      .replace(/^\tmemw\n/gm, '')
      .replace(
        /^\tl32r\ta8, (\S+)\n((?:\t(?:movi|or|l32r|addi|l32i)\t(?!.*\ba8\b).*\n)*)\tcallx8\ta8$/gm,
        (all, at, between) => (literals.has(at) ? `${between}\tcall8\t${literals.get(at)}` : all),
      )
      .replace(/^\tor\t(a\d+), (a\d+), \2$/gm, '\tmov.n\t$1, $2')
      .replace(/^\tadd\t/gm, '\tadd.n\t')
      .replace(/^\t([ls]32i|movi|addi)\t(.*, (-?\d+))$/gm, (all, name, operands, last) => {
        const fits =
          name === 'movi'
            ? inRange(last, -32, 95)
            : name === 'addi'
              ? inRange(last, -1, 15) && last !== '0'
              : inRange(last, 0, 60);
        return fits ? `\t${name}.n\t${operands}` : all;
      })
  );
}

/** Returns the object file. */
export function compile({ path, registers, hash }: Unit): Uint8Array {
  const object = join(CACHE, `${hashOf(hash, scriptText('compile.ts'))}.o`);
  if (!existsSync(object)) {
    mkdirSync(CACHE, { recursive: true });
    // Other builds may be at work on the same file.
    const [header, partial] = ['h', 'o'].map((extension) => `${object}.${process.pid}.${extension}`);
    try {
      writeFileSync(header, registers);
      const isC = path.endsWith('.c');
      const flags = ['-Iinclude', ...(isC ? [...C_FLAGS, '-include', header] : [])];
      const assembly = toAssembly(path, { flags, cwd: SOURCE_FOLDER });
      assemble(isC ? tighten(assembly) : assembly, partial);
      renameSync(partial, object);
    } finally {
      rmSync(header);
    }
  }
  return new Uint8Array(readFileSync(object));
}
