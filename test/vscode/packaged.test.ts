import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { lineOf, MAIN_C, useFolders } from '../examples/example';
import { writeFiles } from '../support/projects';
import { useVsCode } from './use-vscode';
import { installedVsix } from './installed-vsix';

describe('the packaged extension, with an empty home folder', () => {
  const open = useVsCode({ isPackaged: true });
  const newFolder = useFolders();
  const ROW = '.quick-input-list .monaco-list-row';

  it('is under 5 MB, and has its licences, its ROM and no sources', async () => {
    const { vsix, extensions } = await installedVsix();
    assert.ok(statSync(vsix).size < 5e6);
    const folder = join(
      extensions,
      readdirSync(extensions).find((name) => name.includes('esp32s2-studio'))!,
    );
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    assert.deepEqual(
      files.filter((name) => /\.(ts|map)$|node_modules/.test(name)),
      [],
    );
    assert.ok(files.includes(join('dist', 'builtin-rom.elf')));
    assert.match(readFileSync(join(folder, 'LICENSE.txt'), 'utf8'), /^MIT License/);
    assert.match(readFileSync(join(folder, 'dist', 'THIRD-PARTY-NOTICES.txt'), 'utf8'), /^@vscode\/codicons /m);
  });

  it('shows its icon and its pictures in the Extensions view', async () => {
    const editor = await open();
    await editor.runCommand('Extensions: Show Enabled Extensions');
    await (await editor.see('.extension-list-item', 'ESP32-S2 Studio')).click();
    const widthOf = (image: HTMLImageElement) => image.decode().then(() => image.naturalWidth);
    const pictures = await (await editor.webview('img[alt*="planned pins"]')).locator('img').all();
    assert.equal(pictures.length, 3);
    for (const picture of pictures) assert.ok((await picture.evaluate(widthOf)) > 500);
    assert.equal(await editor.page.locator('.extension-editor .header img.icon').evaluate(widthOf), 256);
    await editor.screenshot('extensions-view');
  });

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
