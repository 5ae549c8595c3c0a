import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { useProgram } from '../debug-adapter/programs/build';
import { useVsCode } from './use-vscode';

describe('a crash in VS Code', () => {
  const open = useVsCode();
  const crashes = useProgram('crashes');

  it('is diagnosed by a data breakpoint and one reverse continue', async () => {
    const configurations = [{ type: 'esp32s2', request: 'launch', name: 'Test', program: crashes.elf, stopAt: false }];
    mkdirSync(join(crashes.folder, '.vscode'), { recursive: true });
    writeFileSync(join(crashes.folder, '.vscode', 'launch.json'), JSON.stringify({ configurations }));
    const editor = await open(crashes.folder);
    // An editor that opens only at the stop may miss the exception's widget.
    await editor.openFile('crashes.c');
    // Until the extension host is up, F5 only opens the Run view.
    await editor.runCommand('Debug: Start Debugging');
    await editor.seeStop('drive', crashes.line('crashes'));
    await editor.see('.exception-widget', 'store to address 0x00000004: a null pointer plus 4');
    await editor.screenshots('crash');

    const row = (name: RegExp) => editor.see('.debug-variables .monaco-list-row', name);
    await (await row(/^Globals/)).click();
    await (await row(/^state/)).click();
    await editor.chooseFromMenu(await row(/^motor\W*(0x0+|NULL)\b/), 'Break on Value Change');
    await editor.see('.debug-breakpoints .monaco-list-row', 'state.motor');
    await editor.page.locator('.debug-toolbar .codicon-debug-reverse-continue').click();
    await editor.seeStop('record', crashes.line('overruns'));
    await editor.see('.debug-variables .expression', /^index\W*8/);
    await editor.see('.statusbar-item', / back$/);
    await editor.screenshots('reversed');
  });
});
