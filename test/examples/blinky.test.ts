import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadTarget } from '../../debug-adapter/host/target';
import { Led } from '../../emulator/board/parts/led';
import { parseConfig } from '../../emulator/config/config';
import { generateHeader } from '../../emulator/config/header';
import { Elf } from '../../emulator/firmware/elf';
import { buildExample } from '../../scripts/build-example.mjs';
import { TOOLS } from '../../scripts/xtensa-toolchain.mjs';
import { readBytes, Session } from '../support/firmware-set';
import { requireTools } from '../support/requirements';
import { EXAMPLE, EXAMPLE_ELF, useFolders } from './example';

describe('the example', () => {
  const configText = readFileSync(join(EXAMPLE, 'esp32s2.json'), 'utf8');

  function start(folder = EXAMPLE) {
    const { options } = loadTarget({ firmware: join(folder, 'blinky.elf'), config: join(folder, 'esp32s2.json') });
    const session = new Session({ ...options, rom: undefined });
    session.waitFor('Type something.\r\n');
    return session;
  }

  it('blinks its LED once a second, with no ROM and no findings, and idles in between', () => {
    const session = start();
    const { machine } = session;
    session.run(0.25);
    const before = machine.instructions;
    const lit = Array.from({ length: 6 }, () => {
      session.run(0.5);
      return machine.board.part(Led, 'led').isLit;
    });
    assert.deepEqual(lit, [true, false, true, false, true, false]);
    assert.match(session.output, /\r\nBlink 1\r\nBlink 2\r\nBlink 3\r\n$/);
    assert.ok(machine.instructions - before < 1e6);
    assert.deepEqual(machine.findings.all, []);
  });

  it('answers each press of its button, and no release', () => {
    const session = start();
    for (const pressed of [true, false, true, false]) {
      session.run(0.05);
      session.machine.input({ kind: 'button', id: 'button', pressed });
    }
    session.run(0.05);
    assert.match(session.output, /something\.\r\nButton press 1\r\nButton press 2\r\n$/);
  });

  it('echoes what is typed', () => {
    const session = start();
    session.type('abc\r');
    session.run(0.1);
    assert.match(session.output, /something\.\r\nabc\r\n$/);
  });

  it('has no path of the machine that built it', () => {
    assert.doesNotMatch(Buffer.from(readBytes(EXAMPLE_ELF)).toString('latin1'), /\0\/\w+\/\w/);
  });

  it('has the header that its esp32s2.json gives, and no warnings', () => {
    const { value, diagnostics } = parseConfig(configText);
    assert.deepEqual(diagnostics, []);
    assert.equal(readFileSync(join(EXAMPLE, 'esp32s2_config.h'), 'utf8'), generateHeader(value!));
  });

  describe('its ELF', () => {
    requireTools(...TOOLS);
    const newFolder = useFolders();

    it('has the code and the lines that its sources give', () => {
      const output = join(newFolder(), 'blinky.elf');
      buildExample(output);
      const [committed, fresh] = [EXAMPLE_ELF, output].map((path) => new Elf(readBytes(path)));
      for (const name of ['.text', '.data', '.debug_line']) {
        const isSame = Buffer.compare(committed.section(name)!.data, fresh.section(name)!.data) === 0;
        assert.ok(isSame, `${name} is out of date. Run "npm run build:example".`);
      }
    });

    for (const [source, mhz] of [
      ['pll', 240],
      ['xtal', 10],
      ['rtc8m', 8.5],
    ] as const) {
      it(`follows a new plan: the LED on GPIO7, and ${mhz} MHz from ${source}`, () => {
        const folder = newFolder();
        cpSync(EXAMPLE, folder, { recursive: true });
        const text = configText.replaceAll('18', '7').replace('"pll", "mhz": 80', `"${source}", "mhz": ${mhz}`);
        writeFileSync(join(folder, 'esp32s2.json'), text);
        writeFileSync(join(folder, 'esp32s2_config.h'), generateHeader(parseConfig(text).value!));
        buildExample(join(folder, 'blinky.elf'), folder);
        const session = start(folder);
        session.run(0.75);
        assert.equal(session.machine.clocks.cpu.hz, mhz * 1e6);
        assert.equal(session.machine.board.part(Led, 'led').isLit, true);
        assert.match(session.output, /Blink 1\r\n$/);
        assert.deepEqual(session.machine.findings.all, []);
      });
    }
  });
});
