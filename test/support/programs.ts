import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fromSeconds } from '../../emulator/core/time';
import { Elf } from '../../emulator/firmware/elf';
import type { Machine, MachineOptions } from '../../emulator/machine';
import { buildProgram, FEATURES, TOOLS } from '../../scripts/xtensa-toolchain.mjs';
import { BenchChip } from './bench-chip';

export const TOOLCHAIN: string[] = TOOLS;
export const QEMU = 'qemu-system-xtensa';
export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
export const FIRMWARE_FOLDER = fileURLToPath(new URL('../firmware', import.meta.url));

export const KERNELS = ['crc', 'matrix', 'calls', 'chase', 'switch', 'wide', 'bytes', 'sort'];

let scratch: string | undefined;
let count = 0;

/** A new path in a folder that is removed when the process ends. */
export function scratchFile(name: string, content?: string | Uint8Array) {
  if (!scratch) {
    scratch = mkdtempSync(join(tmpdir(), 'esp32s2-test-'));
    process.on('exit', () => rmSync(scratch!, { recursive: true, force: true }));
  }
  const path = join(scratch, `${count++}-${name}`);
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

/** `ram` is an ordinary ESP32-S2 program. `shared` runs unchanged under QEMU and in place of the ESP32-S2's ROM. */
export type Layout = 'ram' | 'shared';

export function link(sources: string[], layout: Layout, flags: string[] = []) {
  const output = scratchFile('program.elf');
  // QEMU's core lacks the high multiplications, and both machines are to run the same instructions.
  const features = FEATURES.filter((feature: string) => feature !== 'mul32high');
  buildProgram({
    sources,
    linkerScript: `common/${layout}.ld`,
    output,
    flags: ['-Icommon', ...flags],
    features,
    cwd: FIRMWARE_FOLDER,
  });
  return output;
}

/** Assembles a whole program, which brings its own vectors and `_start`. */
export const assemble = (source: string, layout: Layout) => link([scratchFile('program.S', source)], layout);

const kernelSources = (name: string) => ['kernels/main.c', `kernels/${name}.c`];

export function buildKernel(name: string, rounds: number, layout: Layout, extraFlags: string[] = []) {
  const flags = ['-O2', ...extraFlags, `-DROUNDS=${rounds}`, ...(layout === 'shared' ? ['-DQEMU'] : [])];
  return link(['common/start.S', 'common/runtime.c', ...kernelSources(name)], layout, flags);
}

/** What the kernel prints when it is compiled for this computer. */
export function runKernelOnHost(name: string, rounds: number) {
  const program = scratchFile(name);
  execFileSync('cc', ['-O2', '-w', '-DHOST', `-DROUNDS=${rounds}`, ...kernelSources(name), '-o', program], {
    cwd: FIRMWARE_FOLDER,
  });
  return execFileSync(program, { encoding: 'utf8' });
}

/** As an oracle QEMU translates one instruction at a time, because its optimiser gets some random sequences wrong. */
export function runInQemu(elfPath: string, role: 'oracle' | 'peer' = 'oracle') {
  const options =
    `-M sim -cpu de212 -nographic -monitor none -semihosting${role === 'oracle' ? ' -singlestep' : ''} -device`.split(
      ' ',
    );
  return execFileSync(QEMU, [...options, `loader,file=${elfPath},cpu-num=0`], {
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: 90_000,
  });
}

export const readElf = (path: string) => new Elf(new Uint8Array(readFileSync(path)));

/** Powers on a chip that has a program of the `shared` layout as its ROM. */
export function loadAsRom(elf: Elf, options: Partial<MachineOptions> = {}) {
  const image = new Uint8Array(0x20000);
  image.set(elf.section('.text')!.data);
  const { machine } = new BenchChip({ rom: { image, ramData: [] }, ...options });
  for (const { address, data } of elf.loadable) machine.memory.poke(address, data);
  return machine;
}

/** Runs until the program waits with every interrupt masked. */
export function runToEnd(machine: Machine, seconds = 2) {
  const { state, registers } = machine.cpu.core;
  const deadline = machine.now + fromSeconds(seconds);
  while (!(state.waitingForInterrupt && registers.interruptLevel === 15)) {
    if (machine.now >= deadline) throw new Error(`The program has not ended; it is at 0x${registers.pc.toString(16)}.`);
    machine.run(machine.now + fromSeconds(0.001));
  }
}
