import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXAMPLE, lineOf, MAIN_C, useFolders } from '../examples/example';
import type { Editor } from './editor';
import { useVsCode } from './use-vscode';
import { RegisterView } from './register-view';

/** Rests the mouse on some text in the editor. */
async function hoverOver(editor: Editor, text: string) {
  const span = await editor.see('.view-line > span > span', text);
  const [whole, box] = [await span.innerText(), (await span.boundingBox())!];
  const x = (box.width * (whole.indexOf(text) + text.length - 1)) / whole.length;
  await span.hover({ position: { x, y: box.height / 2 } });
}

describe('the register tree, findings and status bar in VS Code', () => {
  const open = useVsCode();
  const newFolder = useFolders();

  it('show, edit and explain the running example', async () => {
    const folder = newFolder();
    cpSync(EXAMPLE, folder, { recursive: true });
    const editor = await open(folder);
    const { keyboard } = editor.page;
    const tree = new RegisterView(editor);

    await tree.show();
    await editor.see('.pane .monaco-list-row', 'Interrupt Matrix');
    await editor.see('.pane .message', 'Reset values');
    await tree.find('GPIO.OUT');
    await tree.see('OUT = 0x00000000');
    await tree.choose('OUT =', 'Pin to Favourites');
    await tree.toTop();
    await tree.choose('GPIO.OUT =', 'Break on Register Write');
    await tree.see('breaks on write');

    await keyboard.press('F5');
    await editor.see('.statusbar-item', /0\.0000\d\d s · paused/);
    const start = lineOf(MAIN_C, 'Hello from');
    await editor.seeFocusAt(start);
    await keyboard.press('F5');
    const toggle = lineOf(MAIN_C, 'GPIO_OUT ^=');
    await editor.see('.statusbar-item', /0\.50\d+ s · paused/);
    await editor.seeFocusAt(toggle + 1);
    await editor.see('.pane-header', `GPIO.OUT written by main.c:${toggle}`);
    await hoverOver(editor, '$GPIO.OUT');
    await editor.see('.debug-hover-widget', '0x00040000');
    await tree.show();
    await tree.toTop();
    const changed = await tree.see(/^GPIO.OUT = 0x00040000.*was 0x0$/);
    assert.equal(await changed.locator('.highlight').innerText(), '0x00040000');
    await tree.see('GPIO18 high');
    await changed.hover();
    await editor.see('.monaco-hover', `Last written by on_timer (main.c:${toggle})`);
    await editor.screenshot('registers-tooltip');
    await tree.choose('GPIO.OUT =', 'Remove Register Breakpoints');
    await tree.see(/^GPIO.OUT = 0x00040000was/);

    await tree.find('GPIO.ENABLE');
    await tree.click('ENABLE =', 'Go to Last Writer');
    await editor.see('.statusbar-item', `Ln ${lineOf(MAIN_C, 'GPIO_ENABLE_W1TS =')},`);

    await tree.find('GPIO.IN');
    await tree.choose('IN =', 'Pin to Favourites');
    await tree.toTop();
    await tree.see(/^GPIO.IN =/);
    const levelOfLed = (level: number) => tree.see(new RegExp(`^GPIO.IN = 0x...${level ? '[4-7c-f]' : '[0-38-b]'}`));
    await tree.edit('IO_MUX.GPIO18.FUN_IE', /^1/);
    await tree.toTop();
    await levelOfLed(1);
    await tree.edit('GPIO.FUNC18_OUT_SEL_CFG.OUT_INV_SEL', /^1/);
    await tree.see('OUT_INV_SEL = 1');
    await editor.screenshots('registers-fields');
    await tree.toTop();
    await levelOfLed(0);

    await keyboard.press('F5');
    await editor.see('.statusbar-item', /\d\.\d s · [\d.]+×/);
    await levelOfLed(1);
    await levelOfLed(0);

    await editor.runCommand('Debug: Restart');
    await editor.see('.statusbar-item', /0\.0000\d\d s · paused/);
    await editor.seeFocusAt(start);
    await tree.show();
    await tree.edit('SYSTEM.PERIP_CLK_EN0.TIMERGROUP_CLK_EN', /^0/);
    await tree.see('TIMERGROUP_CLK_EN = 0');
    await keyboard.press('F5');
    await editor.runCommand('Problems: Focus on Problems View');
    const line = lineOf(MAIN_C, 'TIMER_ALARM_LOW =');
    await editor.see('.markers-panel .monaco-list-row', new RegExp(`TIMG0 has its clock gated.*Ln ${line},`));
    await editor.screenshot('registers-finding');

    await editor.runCommand('Export SVD File');
    await editor.see('.quick-input-title', 'Export esp32s2.svd');
    await (await editor.see('.quick-input-action', 'OK')).click();
    await editor.see('.tab.active', 'esp32s2.svd');
    assert.match(readFileSync(join(folder, 'esp32s2.svd'), 'utf8'), /<name>UART0<\/name>/);
  });
});
