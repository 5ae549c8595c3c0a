import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FrameLocator } from 'playwright-core';
import { layOutIdfProject } from '../debug-adapter/idf-project';
import { EXAMPLE, lineOf, MAIN_C, useFolders } from '../examples/example';
import { hasFirmwareSet } from '../support/firmware-set';
import { assemble, TOOLCHAIN } from '../support/programs';
import { requireTools } from '../support/requirements';
import type { Editor } from './editor';
import { useVsCode } from './use-vscode';

const fileWith = (...lines: string[]) =>
  ['{', '  // Mine.', '  "efuses": {', `    ${lines.join(',\r\n    ')}`, '  }', '}', ''].join('\r\n');
const VERSION = '"SECURE_VERSION": 1';

/** Burns DIS_USB with its first instructions, and reads the fuses back. */
const BURNER = `
  .macro store address, value
  movi a2, \\address; movi a3, \\value; s32i a3, a2, 0
  .endm
  .text; .global _start; .literal_position; .align 4
_start:
  store 0x3f41a1f0, 0x03200402; store 0x3f41a004, 1 << 13
  store 0x3f41a1cc, 0x5a5a; store 0x3f41a1d4, 2
1: l32i a3, a2, 0; bbsi a3, 1, 1b
  store 0x3f41a1cc, 0x5aa5; store 0x3f41a1d4, 1
2: waiti 0; j 2b
`;

describe('the eFuse wizard in VS Code', () => {
  requireTools(...TOOLCHAIN);
  const open = useVsCode();
  const newFolder = useFolders();
  const violations: string[] = [];
  let [editor, wizard, path] = [] as unknown as [Editor, FrameLocator, string];

  async function start(folder: string, withRom = false) {
    path = join(folder, 'esp32s2.json');
    writeFileSync(path, fileWith(VERSION));
    editor = await open(folder, { withRom });
    editor.page.on('console', (line) => /Content Security Policy/.test(line.text()) && violations.push(line.text()));
    wizard = await editor.openWebview('ESP32-S2: Configure eFuses', 'efuse-wizard');
  }

  const press = (name: string) => wizard.getByRole('button', { name, exact: true }).click();
  const goTo = (name: string) => wizard.locator('.fuse-steps').getByRole('button', { name }).click();
  const see = (selector: string, hasText: string | RegExp) => wizard.locator(selector, { hasText }).first().waitFor();

  async function type(label: string, text: string) {
    await wizard.getByLabel(label).fill(text);
    await wizard.getByLabel(label).press('Enter');
  }

  /** An edit takes a moment to reach the document. */
  const seeSaved = (text: string) =>
    editor.eventually(async () => {
      await wizard.getByRole('button', { name: 'Save' }).click({ force: true });
      assert.equal(readFileSync(path, 'utf8'), text);
    });

  it('edits the file, undoes, imports, and gives the running chip its MAC', async () => {
    const folder = newFolder();
    cpSync(EXAMPLE, folder, { recursive: true });
    await start(folder);
    await type('Factory MAC', '84:f7');
    await see('.field-problems', 'six octets');
    await type('Factory MAC', '84-F7-03-D1-2B-3C');
    const MAC = '"MAC": "84:f7:03:d1:2b:3c"';
    await seeSaved(fileWith(VERSION, MAC));

    await goTo('Secure boot');
    await wizard.getByLabel('Start only a signed bootloader').click();
    await see('.field-problems', 'a real chip would never start');
    await seeSaved(fileWith(VERSION, MAC, '"SECURE_BOOT_EN": 1'));
    await press('Next: Review');
    await see('.note', 'This would brick a real chip');
    await press('Undo');
    await see('.note', 'No known risk');
    await seeSaved(fileWith(VERSION, MAC));

    await goTo('Flash encryption');
    await wizard.getByLabel('Key', { exact: true }).selectOption({ label: 'XTS-AES-128, in one slot' });
    await press('Generate');
    await goTo('Review');
    await see('.commands', 'burn-key BLOCK_KEY0 ./efuse-key0.bin XTS_AES_128_KEY\n');
    assert.equal(readFileSync(join(folder, 'efuse-key0.bin')).length, 32);

    await press('Export…');
    await (await editor.see('.quick-input-list .monaco-list-row', 'espefuse commands')).click();
    await editor.see('.view-line', /burn-key\sBLOCK_KEY0/);
    await editor.runCommand('View: Revert and Close Editor');

    await goTo('Running chip');
    await editor.page.keyboard.press('F5');
    await editor.seeStop('main', lineOf(MAIN_C, 'Hello from'));
    await editor.runCommand('ESP32-S2: Configure eFuses');
    await see('tr', /MAC\s*84:f7:03:d1:2b:3c\s*84:f7:03:d1:2b:3c/);
    await see('tr', /KEY0\s*efuse-key0.bin\s*Hidden/);

    const dump = Buffer.alloc(336);
    dump.write('665544332210', 24, 'hex');
    writeFileSync(join(folder, 'dump.bin'), dump.fill(0xab, 112, 144));
    await press('Import…');
    await editor.see('.quick-input-list .monaco-list-row', 'dump.bin').then((row) => row.click());
    await editor.see('.monaco-dialog-box .monaco-button', 'Import').then((button) => button.click());
    await see('tr', /KEY0\s*efuse-key0-2.bin/);
    await goTo('Running chip');
    await see('tr', /MAC\s*10:22:33:44:55:66\s*84:f7:03:d1:2b:3c\s*Reset to apply/);
    await see('p', 'Firmware has burned nothing');
    cpSync(assemble(BURNER, 'ram'), join(folder, 'blinky.elf'));
    await press('Reset virtual chip');
    await see('tr', /DIS_USB\s*0\s*1\s*Burned by firmware/);
    await see('p', 'Firmware has burned 1 field');
    await see('tr', /MAC\s*10:22:33:44:55:66\s*10:22:33:44:55:66/);
    await see('tr', /KEY0\s*efuse-key0-2.bin\s*Holds a key/);
    await editor.screenshots('efuse-wizard');
    assert.deepEqual(violations, []);
  });

  it("silences the ROM's log", async function () {
    if (!hasFirmwareSet) this.skip();
    await start(layOutIdfProject('idf60-relay', newFolder()), true);
    await press('Next: ROM log');
    await wizard.getByLabel('The ROM prints').selectOption({ label: 'Never' });
    await seeSaved(fileWith(VERSION, '"UART_PRINT_CONTROL": "NEVER"'));
    await editor.page.keyboard.press('F5');
    await (await editor.see('.quick-input-list .monaco-list-row', 'ESP32-S2 Emulator')).click();
    await editor.see('.tab.active', 'app_main.c');
    await editor.see('.debug-call-stack .stack-frame', 'app_main');
    await editor.seeInTerminal('heap_init');
    await editor.runCommand('Terminal: Scroll to Top');
    const top = await editor.seeInTerminal('2nd stage bootloader');
    assert.doesNotMatch(await top.innerText(), /ESP-ROM|rst:|entry 0x/);
  });
});
