import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { lineOf, MAIN_C, useFolders } from '../examples/example';
import { writeFiles } from '../support/projects';
import { useVsCode } from './editor';

describe('the packaged extension, with an empty home folder', () => {
  const open = useVsCode({ isPackaged: true });
  const newFolder = useFolders();
  const ROW = '.quick-input-list .monaco-list-row';

  it('makes the example from its walkthrough, and F5 runs it', async () => {
    const editor = await open();
    await editor.runCommand('ESP32-S2: Get Started');
    const button = await editor.see('.getting-started-step .monaco-button', 'New Example Project');
    await (await editor.webview('table')).getByText('blinky.elf').waitFor();
    await editor.screenshots('walkthrough');
    await (await editor.see('.getting-started-step', 'Press F5')).click();
    await editor.page.waitForFunction(
      () => document.querySelector<HTMLImageElement>('.getting-started-media img')?.naturalWidth,
    );
    await editor.screenshot('walkthrough-picture');
    await (await editor.see('.getting-started-step', 'Create the example')).click();
    await button.click();
    const parent = writeFiles(newFolder(), { 'blinky/mine.txt': '' });
    await editor.see(ROW, '..');
    await (await editor.see('.quick-input-box input')).fill(`${parent}/`);
    await editor.see(ROW, 'blinky');
    await (await editor.see('.quick-input-widget .monaco-button', 'Create Here')).click();
    await editor.see('.tab.active', 'main.c');
    assert.ok(existsSync(join(parent, 'blinky-2', '.vscode', 'launch.json')));
    await editor.page.keyboard.press('F5');
    await editor.seeStop('main', lineOf(MAIN_C, 'Hello from'));
  });
});
