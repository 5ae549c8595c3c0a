// Builds windowed-ABI Xtensa programs with Debian's clang-22, llvm-22 and binutils-xtensa-lx106.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const TOOLS = ['clang-22', 'llvm-mc-22', 'xtensa-lx106-elf-ld'];

/** The options of the ESP32-S2's core. LLVM has no preset for it. */
export const FEATURES = (
  'density windowed nsa sext clamps minmax mul16 mul32 mul32high div32 threadptr debug exception interrupt ' +
  'highpriinterrupts highpriinterrupts-level7 rvector timers3 prid regprotect miscsr coprocessor'
).split(' ');

const run = (command, args, options) =>
  execFileSync(command, args, { encoding: 'utf8', maxBuffer: 1 << 28, stdio: 'pipe', ...options });

export const attributes = (features = FEATURES) => features.map((feature) => `+${feature}`).join(',');

/**
 * Compiles a C file, or preprocesses an assembly (.S) file. Clang misplaces literals when it writes objects itself.
 * @param {string} source
 * @param {{ flags?: string[], features?: string[], cwd?: string }} options
 * @returns {string}
 */
export function toAssembly(source, { flags = [], features = FEATURES, cwd }) {
  const target = [
    '--target=xtensa-none-elf',
    '-ffreestanding',
    ...features.flatMap((name) => ['-Xclang', '-target-feature', '-Xclang', `+${name}`]),
  ];
  const assembly = run('clang-22', [...target, ...flags, /\.c(pp)?$/.test(source) ? '-S' : '-E', source, '-o', '-'], {
    cwd,
  });
  // Clang names registers in a way that its assembler refuses.
  return assembly.replace(/^\s*\.cfi_.*$/gm, (line) => line.replace(/\ba(\d+)\b/g, '$1'));
}

/** Writes an object file. */
export function assemble(input, object, features = FEATURES) {
  run('llvm-mc-22', ['-triple=xtensa', `-mattr=${attributes(features)}`, '-filetype=obj', '-o', object], { input });
}

/**
 * Compiles C and assembly (.S) files and links them. Paths are relative to `cwd`.
 * @param {{ sources: string[], linkerScript: string, output: string, flags?: string[], features?: string[], cwd?: string }} program
 */
export function buildProgram({ sources, linkerScript, output, flags = [], features = FEATURES, cwd }) {
  const work = mkdtempSync(join(tmpdir(), 'xtensa-'));
  try {
    const objects = sources.map((source, index) => {
      const object = join(work, `${index}.o`);
      assemble(toAssembly(source, { flags, features, cwd }), object, features);
      return object;
    });
    run('xtensa-lx106-elf-ld', ['--no-relax', '-z', 'noexecstack', '-T', linkerScript, ...objects, '-o', output], {
      cwd,
    });
  } finally {
    rmSync(work, { recursive: true });
  }
}
