import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { InputError } from '../../emulator/core/errors';
import { CONSTANTS, VARIABLES } from '../../emulator/rom/entries/data';
import { ENTRIES } from '../../emulator/rom/entries/groups';
import { isRomUpToDate } from '../../scripts/rom/build';
import { lackingEntries, ROM_PAGE, romPage } from '../../scripts/rom/page';
import { builtinRom } from '../support/builtin-rom';
import { espressifRom, requireFirmwareSet } from '../support/firmware-set';
import { RomBench } from '../support/rom-bench';

describe('the built-in ROM', () => {
  it('was built from the present sources (run "npm run build:rom" and commit the result)', () => {
    builtinRom();
    assert.ok(isRomUpToDate());
  });

  it('lacks only entries for the radio, DFU and download mode, which docs/rom.md lists', () => {
    builtinRom();
    const others = Object.entries(lackingEntries()).filter(([group]) => !/Radio|DFU|Download/.test(group));
    assert.deepEqual(
      others.flatMap(([, names]) => names),
      [],
    );
    assert.ok(readFileSync(ROM_PAGE, 'utf8') === romPage(), 'Run `npm run docs`.');
  });

  it('stops at an entry that it lacks, with its name and the way out', () => {
    const bench = new RomBench(builtinRom());
    assert.throws(
      () => bench.call(0x400121ac),
      (error) => error instanceof InputError && /calls UartDwnLdProc.*esp32s2_rev0_rom.elf.*--rom/.test(error.message),
    );
  });

  it('keeps a variable where firmware links it', () => {
    const bench = new RomBench(builtinRom());
    assert.equal(bench.call(0x4000d8b0), 40);
    bench.call(0x4000d8a4, 160);
    assert.equal(bench.read(0x3ffffd70), 160);
    bench.write(0x3f4c008c, 3);
    assert.equal(bench.call('ets_get_xtal_div'), 4);
  });

  describe("beside Espressif's", () => {
    requireFirmwareSet();

    it('has each entry, constant and variable at the same address', () => {
      const data = Object.entries({ ...CONSTANTS, ...VARIABLES }).map(([name, [address]]) => [name, address] as const);
      const theirs = new Set(espressifRom().elf!.symbols.map(({ name, address }) => `${name}@${address}`));
      for (const [name, address] of [...Object.entries(ENTRIES), ...data]) {
        assert.equal(builtinRom().elf!.symbol(name)?.address, address, name);
        // These have other names there, or none.
        if (!/^(rom_usb_|longjmp_)/.test(name)) assert.ok(theirs.has(`${name}@${address}`), name);
      }
    });
  });
});
