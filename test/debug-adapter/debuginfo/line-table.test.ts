import fc from 'fast-check';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Module } from '../../../debug-adapter/debuginfo/module';
import { Elf } from '../../../emulator/firmware/elf';
import { EXAMPLE, EXAMPLE_ELF, useFolders } from '../../examples/example';
import { buildFile, readBytes, requireFirmwareSet } from '../../support/firmware-set';
import { requireTools } from '../../support/requirements';
import { assertProperty } from '../../support/properties';
import { assertAgreesWithLlvm, SYMBOLIZER } from './symbolizer';

describe('lines and inlined frames', () => {
  describe('against llvm-symbolizer', () => {
    requireTools(SYMBOLIZER, 'xtensa-lx106-elf-gcc');
    const newFolder = useFolders();

    it("agree on the example's", () => assert.ok(assertAgreesWithLlvm(EXAMPLE_ELF).withLines > 0.5));

    for (const flags of ['-gdwarf-2', '-gdwarf-3', '-gdwarf-4', '-gdwarf-5', '-gdwarf-5 -gz']) {
      it(`agree on GCC's with ${flags}`, () => {
        const output = join(newFolder(), 'program.elf');
        const link = '-nostdlib -Wl,-e,main,--gc-sections,--unresolved-symbols=ignore-all';
        const args = `${flags} -O2 -ffreestanding -ffunction-sections -mlongcalls ${link} main.c console.c`.split(' ');
        execFileSync('xtensa-lx106-elf-gcc', [...args, '-o', output], { cwd: EXAMPLE, stdio: 'pipe' });
        assert.ok(assertAgreesWithLlvm(output).inlined > 0);
      });
    }

    describe('on real firmware', () => {
      requireFirmwareSet();
      for (const name of ['idf60-relay', 'rust-hello-2025b'])
        it(`agree on ${name}`, () => assert.ok(assertAgreesWithLlvm(buildFile(name, 'program.elf')).inlined > 100));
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
    assertProperty(property, { numRuns: 500 });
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
