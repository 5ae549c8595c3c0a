import assert from 'node:assert/strict';
import { ARITHMETIC } from '../../../emulator/cpu/instructions/arithmetic';
import { INSTRUCTIONS } from '../../../emulator/cpu/instructions/table';
import {
  assemble,
  buildKernel,
  KERNELS,
  loadAsRom,
  QEMU,
  readElf,
  runInQemu,
  runKernelOnHost,
  runToEnd,
  scratchFile,
  link,
  TOOLCHAIN,
} from '../../support/programs';
import { RandomProgram } from '../../support/random-program';
import { requireTools } from '../../support/requirements';

const SEEDS = Number(process.env.ESP32S2_SEEDS ?? 12);

const words = (bytes: Uint8Array) =>
  Array.from(new Uint32Array(Uint8Array.from(bytes).buffer), (word) => word.toString(16));

/** Runs one binary on both machines, and compares the memory from `first` to `last`, which QEMU prints. */
function compareWithQemu(path: string, first: string, last: string) {
  const elf = readElf(path);
  const [start, end] = [first, last].map((name) => elf.symbol(name)!.address);
  const expected = runInQemu(path).subarray(-(end - start));
  assert.equal(expected.length, end - start);
  for (const engine of ['interpreter', 'jit'] as const) {
    const machine = loadAsRom(elf, { engine });
    runToEnd(machine);
    assert.deepEqual(words(machine.memory.peek(start, end - start)), words(expected), engine);
  }
}

describe('the CPU beside QEMU', () => {
  requireTools(...TOOLCHAIN, QEMU, 'cc');

  it('leaves the same registers and memory after random programs, which use every ordinary instruction', () => {
    const used = new Set<string>();
    for (let seed = 1; seed <= SEEDS; seed++) {
      const program = new RandomProgram(seed, false);
      compareWithQemu(assemble(program.source(), 'shared'), 'results', 'results_end');
      program.used.forEach((name) => used.add(name));
    }
    const ordinary = [...ARITHMETIC, ...INSTRUCTIONS.filter(({ flow, transfer }) => flow === 'branch' || transfer)];
    assert.deepEqual(
      ordinary.map(({ name }) => name).filter((name) => !used.has(name)),
      ['salt', 'saltu', 'muluh', 'mulsh'],
    );
  });

  // Prints the checksum's word and all static data after the kernel has run.
  const DUMPING_MAIN = `
    unsigned kernel(unsigned), checksum;
    void host_write(const void *, unsigned);
    extern char _data_start[], _data_end[];
    int main(void) { checksum = kernel(1); host_write(_data_start, _data_end - _data_start); return 0; }`;

  KERNELS.forEach((name, index) => {
    const optimisation = ['-O0', '-Os', '-O2'][index % 3];
    it(`leaves the same memory after the ${name} kernel at ${optimisation}`, () => {
      const sources = ['common/start.S', 'common/runtime.c', scratchFile('main.c', DUMPING_MAIN), `kernels/${name}.c`];
      compareWithQemu(link(sources, 'shared', [optimisation]), '_data_start', '_data_end');
    });
  });

  it('gives the checksum of a host build', () => {
    const elf = readElf(buildKernel('wide', 2, 'shared'));
    const machine = loadAsRom(elf);
    runToEnd(machine);
    assert.equal(
      Buffer.from(machine.memory.peek(elf.symbol('line')!.address, 18)).toString(),
      runKernelOnHost('wide', 2),
    );
  });
});
