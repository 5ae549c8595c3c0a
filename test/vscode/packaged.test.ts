import assert from 'node:assert/strict';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { EXAMPLE, lineOf, MAIN_C, useFolders } from '../examples/example';
import { exampleParts, LAYOUTS, writeFiles } from '../support/projects';
import { useVsCode } from './editor';

describe('the packaged extension, with an empty home folder', () => {
  const open = useVsCode({ isPackaged: true });
  const newFolder = useFolders();
  const ROW = '.quick-input-list .monaco-list-row';
  const inMain = lineOf(MAIN_C, 'Hello from');

  it('makes the example from its walkthrough, and F5 runs it', async () => {
    const editor = await open(writeFiles(newFolder(), { 'notes.txt': '' }));
    await editor.runCommand('Close Folder');
    await editor.see('.welcome-view-content', 'You have not yet');
    await editor.waitForExtension();
    await editor.runCommand('ESP32-S2: Get Started');
    const button = await editor.see('.getting-started-step .monaco-button', 'New Example Project');
    await (await editor.webview('table')).getByText('blinky.elf').waitFor();
    await editor.screenshots('walkthrough');
    await button.click();
    const parent = writeFiles(newFolder(), { 'blinky/mine.txt': '' });
    await editor.see(ROW, '..');
    await (await editor.see('.quick-input-box input')).fill(`${parent}/`);
    await editor.see(ROW, 'blinky');
    await (await editor.see('.quick-input-widget .monaco-button', 'Create Here')).click();
    await editor.see('.tab.active', 'main.c');
    assert.ok(existsSync(join(parent, 'blinky-2', '.vscode', 'launch.json')));
    await editor.page.keyboard.press('F5');
    await editor.seeStop('main', inMain);
  });

  it('asks which build of a multi-root workspace to run, and erases a saved chip', async () => {
    const top = newFolder();
    const parts = exampleParts();
    const folders = ['notes', 'mön projekt', '项目'];
    const [notes, pio, cargo] = folders.map((name) => join(top, name));
    writeFiles(notes, { 'todo.c': '\n' });
    writeFiles(pio, { ...LAYOUTS.PlatformIO(parts, 'a'), ...LAYOUTS.PlatformIO(parts, 'b') });
    writeFiles(cargo, { ...LAYOUTS.Cargo(parts), '.esp32s2/flash.bin': '' });
    cpSync(join(EXAMPLE, 'main.c'), join(cargo, 'main.c'));
    writeFiles(top, { 'all.code-workspace': JSON.stringify({ folders: folders.map((path) => ({ path })) }) });
    const editor = await open(join(top, 'all.code-workspace'));
    await editor.openFile('todo.c');
    await editor.page.keyboard.press('F5');
    await editor.see(ROW, /mön projekt\/\.pio\/build\/b.*PlatformIO, built/);
    assert.equal(await editor.page.locator(ROW).count(), 3);
    await editor.screenshots('choose-build');
    await (await editor.see(ROW, '项目/target')).click();
    await editor.seeStop('main', inMain);
    await editor.see('.tab.active', 'main.c');

    await editor.runCommand('ESP32-S2: Erase Saved Flash');
    await editor.see('.monaco-dialog-box', 'Erase the chip saved in 项目/.esp32s2?');
    await editor.screenshots('erase-chip');
    await (await editor.see('.monaco-dialog-box .monaco-button', /^Erase Flash$/)).click();
    await editor.see('.statusbar', 'Erased the flash');
    assert.ok(!existsSync(join(cargo, '.esp32s2', 'flash.bin')));
  });
});
