import assert from 'node:assert/strict';
import { toSeconds } from '../../emulator/core/time';
import { builtinRom } from '../support/builtin-rom';
import { boot, requireFirmwareSet } from '../support/firmware-set';

describe('the boot chain', () => {
  requireFirmwareSet();

  for (const name of ['idf42-hello', 'idf51-hello']) {
    it(`takes ${name} through the ROM and its bootloader, a ten-second countdown and a restart, with no findings`, () => {
      const session = boot(name);
      // With memory protection locked, esp_restart resets the whole core rather than the CPU.
      for (const cause of ['rst:0x1 (POWERON)', 'rst:0x3 (RTC_SW_SYS_RST)']) {
        for (const text of ['ESP-ROM:esp32s2-rc4-20191025', cause, 'entry 0x', '2nd stage bootloader', 'Hello world!'])
          session.waitFor(text);
        session.waitFor('Restarting in 9');
        const start = session.machine.now;
        session.waitFor('Restarting now.');
        assert.ok(Math.abs(toSeconds(session.machine.now - start) - 10) < 0.01);
      }
      assert.deepEqual(session.machine.findings.all, []);
      assert.doesNotMatch(session.output, /SHA-256 comparison failed/);
    });
  }

  it('takes idf51-hello through the built-in ROM to its app, with no findings', () => {
    const session = boot('idf51-hello', { rom: builtinRom() });
    for (const text of ['rst:0x1 (POWERON)', '2nd stage bootloader', 'Hello world!']) session.waitFor(text);
    assert.deepEqual(session.machine.findings.all, []);
  });

  const LONE_FILES = [
    ['idf42-hello', 'app.bin', 'Hello world!', 'Restarting now.', 'Hello world!'],
    ['idf43-lcd-i2c', 'program.elf', 'Starting up application'],
    ['idf60-relay', 'program.elf', 'Calling app_main()'],
    ['idf51-hello-cdc', 'program.elf', 'Resultado: 7'],
  ];
  for (const [name, file, ...texts] of LONE_FILES) {
    it(`starts ${name} from its ${file} alone`, () => {
      const session = boot(name, { file });
      for (const text of texts) session.waitFor(text);
      assert.deepEqual(session.machine.findings.all, []);
    });
  }
});
