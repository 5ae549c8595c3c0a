// Rebuilds the example's ELF, which is committed so that trying it needs no cross compiler.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildProgram } from './xtensa-toolchain.mjs';

export const EXAMPLE = fileURLToPath(new URL('../examples/blinky', import.meta.url));

export function buildExample(output) {
  buildProgram({
    cwd: EXAMPLE,
    sources: ['start.S', 'main.c', 'console.c'],
    linkerScript: 'link.ld',
    // Relative paths, so that the ELF is the same wherever it is built.
    flags: [
      '-O0',
      '-gdwarf-4',
      '-fdebug-compilation-dir=.',
      '-fdebug-prefix-map=/usr/lib/llvm-22/lib/=',
      '-Wall',
      '-Werror',
    ],
    output,
  });
  chmodSync(output, 0o644);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) buildExample(join(EXAMPLE, 'blinky.elf'));
