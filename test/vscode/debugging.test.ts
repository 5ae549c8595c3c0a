import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeElfThatCallsRom, writeImageForS3 } from '../debug-adapter/bad-firmware';
import { layOutIdfProject } from '../debug-adapter/idf-project';
import { EXAMPLE, lineOf, MAIN_C, useFolders } from '../examples/example';
import { hasFirmwareSet } from '../support/firmware-set';
import { useVsCode } from './use-vscode';

describe('debugging in VS Code', () => {
  const open = useVsCode();
  const newFolder = useFolders();

  function configure(folder: string, launches: Record<string, object>) {
    const configurations = Object.entries(launches).map(([name, attributes]) => ({
      type: 'esp32s2',
      request: 'launch',
      name,
      ...attributes,
    }));
    mkdirSync(join(folder, '.vscode'), { recursive: true });
    writeFileSync(join(folder, '.vscode', 'launch.json'), JSON.stringify({ configurations }));
    return folder;
  }

  it('F5 on the example stops at a breakpoint, shows the stack, steps and has a terminal', async () => {
    const editor = await open(EXAMPLE);
    const { keyboard } = editor.page;
    const line = lineOf(MAIN_C, 'console_print(what)');
    await editor.openFile('main.c', line);
    await keyboard.press('F9');
    await editor.see('.codicon-debug-breakpoint');
    await keyboard.press('F5');
    await editor.seeStop('main', lineOf(MAIN_C, 'Hello from'));
    await keyboard.press('F5');
    await editor.seeStop('report', line);
    await editor.seeCallStack(['report', 'main', '_start']);
    await editor.seeInTerminal('Hello from the ESP32-S2!');

    await keyboard.press('F10');
    await editor.seeStop('report', line + 1);
    await editor.see('.debug-variables .expression', /^what\W*0x3ff/);
    await editor.screenshots('stopped');

    await editor.runCommand('Remove All Breakpoints');
    await editor.runCommand('Debug: Continue');
    await editor.seeInTerminal('Blink 2');
    await editor.typeInTerminal('§');
    await editor.seeInTerminal('§');
    await editor.runCommand('Debug: Restart');
    await editor.seeStop('main', lineOf(MAIN_C, 'Hello from'));
  });

  it('shows why an image for another chip cannot run, and how to get a ROM when firmware needs one', async () => {
    const folder = newFolder();
    const launches = {
      'Other chip': { image: writeImageForS3(folder) },
      'Needs a ROM': { program: writeElfThatCallsRom(folder) },
    };
    const editor = await open(configure(folder, launches));
    await editor.startConfiguration('Other chip');
    await editor.see('.monaco-dialog-box', 's3.bin was built for ESP32-S3, not ESP32-S2.');
    await editor.screenshots('other-chip');
    await (await editor.see('.monaco-dialog-box .monaco-button', 'Cancel')).click();

    await editor.startConfiguration('Needs a ROM');
    await editor.see('.monaco-dialog-box', /built-in ROM lacks.*esp-rom-elfs/);
  });

  it('F5 boots an ESP-IDF project that has no launch.json', async function () {
    if (!hasFirmwareSet) this.skip();
    const project = layOutIdfProject('idf60-relay', newFolder());
    const editor = await open(project, { withRom: true });
    await (await editor.see('.explorer-item', /^main$/)).click();
    await editor.openFile('app_main.c');
    await editor.page.keyboard.press('F5');
    await editor.seeStop('app_main', lineOf(join(project, 'main', 'app_main.c'), 'io_conf = {'));
    await editor.seeCallStack(['app_main', 'main_task', 'vPortTaskWrapper']);
    await editor.seeInTerminal('heap_init');
    await editor.screenshots('esp-idf');
  });
});
