import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findInstalledRom, loadRom } from '../../../debug-adapter/host/rom-finder';
import { builtinRom } from '../../support/builtin-rom';
import { hasFirmwareSet, ROM_PATH } from '../../support/firmware-set';
import { scratchFile } from '../../support/programs';

describe('choosing a ROM', () => {
  before(() => void builtinRom());

  it("finds the newest of Espressif's that ESP-IDF has installed", () => {
    const home = scratchFile('home');
    assert.equal(findInstalledRom({}, home), undefined);
    const [, newest] = ['20230320', '20241011'].map((version) => {
      const folder = join(home, '.espressif', 'tools', 'esp-rom-elfs', version);
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, 'esp32s2_rev0_rom.elf'), '');
      return join(folder, 'esp32s2_rev0_rom.elf');
    });
    assert.equal(findInstalledRom({}, home), newest);
  });

  it("takes the built-in one where Espressif's is not installed, or when asked to", () => {
    for (const { rom, description } of [loadRom('auto', () => undefined), loadRom('builtin', () => ROM_PATH)]) {
      assert.equal(description, 'the built-in ROM');
      assert.ok(rom.serveSimcalls);
    }
  });

  it("prefers Espressif's where it is installed", function () {
    if (!hasFirmwareSet) this.skip();
    const { rom, description } = loadRom('auto', () => ROM_PATH);
    assert.equal(description, `Espressif's ROM (${ROM_PATH})`);
    assert.equal(rom.serveSimcalls, undefined);
  });

  it('refuses a path that is not there, rather than falling back', () => {
    assert.throws(() => loadRom(scratchFile('rom.elf')), /rom\.elf does not exist/);
  });
});
