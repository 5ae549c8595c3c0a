// Rebuilds the example's header and ELF, which are committed so that trying it needs no cross compiler.
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildProgram } from './xtensa-toolchain.mjs';

export const EXAMPLE = fileURLToPath(new URL('../examples/blinky', import.meta.url));

/** `folder` may be a copy of the example. */
export function buildExample(output, folder = EXAMPLE) {
  buildProgram({
    cwd: folder,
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

async function rebuild() {
  (await import('tsx/esm/api')).register();
  const { parseConfig } = await import('../emulator/config/config.ts');
  const { generateHeader, HEADER_FILE_NAME } = await import('../emulator/config/header.ts');
  const { value, diagnostics } = parseConfig(readFileSync(join(EXAMPLE, 'esp32s2.json'), 'utf8'));
  if (!value) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  writeFileSync(join(EXAMPLE, HEADER_FILE_NAME), generateHeader(value));
  buildExample(join(EXAMPLE, 'blinky.elf'));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) void rebuild();
