import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { EXAMPLE, lineOf, MAIN_C, useFolders } from '../examples/example';
import { useVsCode } from './use-vscode';

describe('Workspace Trust in VS Code', () => {
  const open = useVsCode({ asksForTrust: true });
  const newFolder = useFolders();

  it('keeps the extension off until the folder is trusted, and then F5 runs it', async () => {
    const folder = newFolder();
    cpSync(EXAMPLE, folder, { recursive: true });
    const editor = await open(folder);
    const press = async (button: string) => (await editor.see('.monaco-dialog-box .monaco-button', button)).click();
    await press("No, I don't trust the authors");
    await editor.see('.statusbar-item', 'Restricted Mode');

    await editor.runCommand('Extensions: Show Extensions Unsupported By Workspace');
    await (await editor.see('.extension-list-item', 'ESP32-S2 Studio')).click();
    await editor.see('.extension-editor .status', 'It reads the builds and key files that a project names');
    assert.equal(await editor.page.locator('.activitybar [aria-label^="ESP32-S2"]').count(), 0);
    await editor.screenshot('untrusted');

    await editor.runCommand('Debug: Start Debugging');
    await press('Trust Folder & Continue');
    await editor.see('.activitybar [aria-label^="ESP32-S2"]');
    await editor.seeStop('main', lineOf(MAIN_C, 'Hello from'));
  });
});
