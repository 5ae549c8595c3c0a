import fc from 'fast-check';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join, posix } from 'node:path';
import { Module } from '../../../debug-adapter/debuginfo/module';
import { Elf } from '../../../emulator/firmware/elf';
import { EXAMPLE, EXAMPLE_ELF, useFolders } from '../../examples/example';
import { buildFile, readBytes, requireFirmwareSet } from '../../support/firmware-set';
import { requireTools } from '../../support/requirements';

const SAMPLES = 1000;

/** Compares the lines of evenly spread addresses in functions. */
function assertAgreesWithLlvm(path: string) {
  const { elf, lines, isCode } = new Module('app', new Elf(readBytes(path)));
  const all = elf.symbols
    .filter(({ kind, address }) => kind === 'function' && isCode(address))
    .flatMap(({ address, size }) => Array.from({ length: size }, (_, offset) => address + offset));
  const addresses = all.filter((_, index) => index % Math.ceil(all.length / SAMPLES) === 0);
  const input = addresses.map((address) => `0x${address.toString(16)}\n`).join('');
  const answers = execFileSync('llvm-symbolizer-22', ['--output-style=JSON', '--no-debuginfod', `--obj=${path}`], {
    input,
    encoding: 'utf8',
    maxBuffer: 1 << 26,
    stdio: 'pipe',
  });
  const expected = answers
    .trim()
    .split('\n')
    .map((answer) => {
      const { FileName, Line, Column } = JSON.parse(answer).Symbol[0];
      return Line ? `${posix.normalize(FileName.replaceAll('\\', '/'))}:${Line}:${Column}` : 'none';
    });
  const actual = addresses.map((address) => {
    const row = lines.lineAt(address);
    return row ? `${row.file}:${row.line}:${row.column}` : 'none';
  });
  assert.ok(expected.filter((line) => line !== 'none').length > addresses.length / 2);
  assert.deepEqual(actual, expected);
}

describe('line tables', () => {
  describe('against llvm-symbolizer', () => {
    requireTools('llvm-symbolizer-22', 'xtensa-lx106-elf-gcc');
    const newFolder = useFolders();

    it("agree on the example's", () => assertAgreesWithLlvm(EXAMPLE_ELF));

    for (const flags of ['-gdwarf-2', '-gdwarf-3', '-gdwarf-4', '-gdwarf-5', '-gdwarf-5 -gz']) {
      it(`agree on GCC's with ${flags}`, () => {
        const output = join(newFolder(), 'program.elf');
        const link = '-nostdlib -Wl,-e,main,--gc-sections,--unresolved-symbols=ignore-all';
        const args = `${flags} -O2 -ffreestanding -ffunction-sections -mlongcalls ${link} main.c console.c`.split(' ');
        execFileSync('xtensa-lx106-elf-gcc', [...args, '-o', output], { cwd: EXAMPLE, stdio: 'pipe' });
        assertAgreesWithLlvm(output);
      });
    }

    describe('on real firmware', () => {
      requireFirmwareSet();
      for (const name of ['idf43-lcd-i2c', 'idf51-hello-cdc', 'idf60-relay', 'rust-hello-2024', 'rust-hello-2025b'])
        it(`agree on ${name}`, () => assertAgreesWithLlvm(buildFile(name, 'program.elf')));
    });
  });

  it('survive damage to any section', () => {
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(200), fc.nat(255)), { minLength: 1, maxLength: 6 });
    const property = fc.property(damage, (changes) => {
      const elf = new Elf(readBytes(EXAMPLE_ELF));
      const sections = elf.sections.filter(({ name }) => name.startsWith('.debug_'));
      for (const [section, offset, byte] of changes) sections[section % sections.length].data[offset] = byte;
      const module = new Module('app', elf);
      const main = elf.symbol('main')!;
      module.lines.statementsFrom(module.lines.files, 1);
      module.bodyOf(main);
      assert.equal(module.functions.at(main.address + 5)?.name, 'main');
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it("lose only the damaged unit's lines", () => {
    const elf = new Elf(readBytes(EXAMPLE_ELF));
    // The version of the first table, which is main.c's.
    elf.section('.debug_line')!.data[4] = 9;
    const { lines } = new Module('app', elf);
    assert.equal(lines.lineAt(elf.symbol('main')!.address), undefined);
    assert.equal(lines.lineAt(elf.symbol('console_echo')!.address)?.file, 'console.c');
  });
});
