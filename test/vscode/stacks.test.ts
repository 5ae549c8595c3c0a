import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildStacks } from '../debug-adapter/unwinding/inspected';
import { lineOf, useFolders } from '../examples/example';
import { FIRMWARE_FOLDER, TOOLCHAIN } from '../support/programs';
import { requireTools } from '../support/requirements';
import { useVsCode } from './use-vscode';

describe('call stacks in VS Code', () => {
  requireTools(...TOOLCHAIN);
  const open = useVsCode();
  const newFolder = useFolders();

  it('lists tasks, disassembles with source, and follows a backtrace after the session has ended', async () => {
    const folder = newFolder();
    const program = buildStacks('-DSCENE=TASKS');
    const configurations = [{ type: 'esp32s2', request: 'launch', name: 'Test', program, stopAt: 'report' }];
    mkdirSync(join(folder, '.vscode'));
    writeFileSync(join(folder, '.vscode', 'launch.json'), JSON.stringify({ configurations }));
    const editor = await open(folder);
    const { page } = editor;

    await editor.runCommand('Debug: Start Debugging');
    await editor.see('.debug-call-stack .thread', 'worker (running, priority 2');
    for (const pane of ['Variables', 'Watch', 'Breakpoints']) await (await editor.see('.pane-header h3', pane)).click();
    await (await editor.see('.debug-call-stack .thread .name', 'reader (blocked')).click({ position: { x: 5, y: 5 } });
    await page.keyboard.press('ArrowRight');
    await editor.see('.debug-call-stack .stack-frame', 'descend');

    const top = await editor.see('.debug-call-stack .stack-frame', 'report');
    await top.click();
    await editor.chooseFromMenu(top, 'Open Disassembly View');
    await editor.see('.disassembly-view .sourcecode', '// the finding');
    await editor.see('.disassembly-view .instruction', '"Backtrace: "');
    await editor.screenshots('disassembly');

    await editor.runCommand('Debug: Continue');
    await editor.seeInTerminal(':0x3ffe0000');
    await editor.runCommand('Debug: Stop');
    await editor.runCommand('View: Close All Editors');
    const row = (await (await editor.see('.terminal-wrapper.active .xterm-rows > div', 'Backtrace')).boundingBox())!;
    const [x, y] = [row.x + 130, row.y + row.height / 2];
    await page.mouse.move(x - 10, y);
    await page.mouse.move(x, y);
    const line = lineOf(join(FIRMWARE_FOLDER, 'stacks', 'tasks.c'), '// the report');
    const link = await editor.see('.monaco-hover a', `finishing (tasks.c:${line})`);
    await editor.screenshot('backtrace-link');
    await link.click();
    await editor.see('.tab.active', 'tasks.c');
    await editor.see('.statusbar-item', `Ln ${line},`);
  });
});
