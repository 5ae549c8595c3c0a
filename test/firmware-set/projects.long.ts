import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXAMPLE, lineOf, MAIN_C, useFolders } from '../examples/example';
import { buildFile, builds, requireFirmwareSet, ROM_PATH } from '../support/firmware-set';
import { CLI } from '../support/programs';
import { exampleParts, LAYOUTS, partsOf, writeFiles } from '../support/projects';
import { useVsCode } from '../vscode/use-vscode';

const expectedOf = (name: string) => builds().find((build) => build.name === name)!.expect;

describe('projects with real firmware', () => {
  requireFirmwareSet();
  const newFolder = useFolders();

  function run(...args: string[]) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, 'run', '--rom', ROM_PATH, ...args], {
      encoding: 'utf8',
    });
    assert.equal(status, 0, stdout.slice(-1500) + stderr);
    return stdout;
  }

  it('gives an Arduino app alone all the partitions that it looks for', () => {
    const [expect] = expectedOf('arduino2-ds18b20');
    assert.doesNotMatch(run(buildFile('arduino2-ds18b20', 'app.bin'), '--expect', expect), /E \(|\[E\]/);
  });

  it('gives MicroPython alone NVS and files, which survive another build and a whole flash image', () => {
    const folder = newFolder();
    const steps = (line: string, answer: string) =>
      JSON.stringify({
        steps: [
          { 'wait-serial': '>>> ' },
          { 'write-serial': `import esp32; n = esp32.NVS('a'); ${line}\r` },
          { 'wait-serial': answer },
        ],
      });
    writeFiles(folder, {
      'app.bin': readFileSync(buildFile('micropython-1.18')).subarray(0x10000),
      'write.json': steps(
        "n.set_i32('k', 77); n.commit(); f = open('a', 'w'); f.write('kept'); f.close(); 6 * 7",
        '42',
      ),
      'file.json': steps("open('a').read().upper()", 'KEPT'),
      'nvs.json': steps("n.get_i32('k') * 1001", '77077'),
    });
    const persist = ['--persist', join(folder, 'chip')];
    run(join(folder, 'app.bin'), ...persist, '--scenario', join(folder, 'write.json'));
    run(buildFile('idf51-hello', 'app.bin'), ...persist, '--expect', 'Hello world');
    run(join(folder, 'app.bin'), ...persist, '--scenario', join(folder, 'file.json'));
    run(buildFile('micropython-1.18'), ...persist, '--scenario', join(folder, 'nvs.json'));
  });

  describe('on F5, with the packaged extension, an empty home folder and no launch.json', () => {
    const open = useVsCode({ isPackaged: true });
    // The set's Arduino builds have no ELF, and so nowhere to stop.
    const PROJECTS = [
      ['ESP-IDF', 'idf60-relay', 'main.c', 'app_main'],
      ['PlatformIO', 'idf44-littlefs', 'main.cpp', 'app_main'],
      ['Arduino', 'arduino2-ds18b20', 'Sketch.ino', undefined],
      ['Cargo', 'rust-hello-2024', 'main.rs', 'main'],
    ] as const;

    for (const [kind, name, source, entry] of PROJECTS) {
      it(`runs a project of ${kind}`, async () => {
        const folder = writeFiles(join(newFolder(), 'mön projekt'), {
          [source]: '\n',
          ...LAYOUTS[kind](partsOf(name)),
        });
        const editor = await open(folder);
        await editor.openFile(source);
        await editor.page.keyboard.press('F5');
        if (entry) {
          await editor.see('.debug-call-stack .stack-frame .label', new RegExp(`^(\\w+::)?${entry}$`));
          await editor.screenshot(`project-${kind}-stopped`);
          await editor.runCommand('Debug: Continue');
        }
        await editor.seeInTerminal(expectedOf(name).at(-1)!);
        await editor.screenshot(`project-${kind}`);
      });
    }

    const ROW = '.quick-input-list .monaco-list-row';

    it('asks which build of a multi-root workspace to run, and erases a saved chip', async () => {
      const top = newFolder();
      const parts = exampleParts();
      const folders = ['notes', 'mön projekt', 'проект'];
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
      await editor.eventually(async () => assert.equal(await editor.page.locator(ROW).count(), 3));
      await editor.screenshots('choose-build');
      await (await editor.see(ROW, 'проект/target')).click();
      await editor.seeStop('main', lineOf(MAIN_C, 'Hello from'));
      await editor.see('.tab.active', 'main.c');

      await editor.runCommand('ESP32-S2: Erase Saved Flash');
      await editor.see('.monaco-dialog-box', 'Erase the chip saved in проект/.esp32s2?');
      await editor.screenshots('erase-chip');
      await (await editor.see('.monaco-dialog-box .monaco-button', /^Erase Flash$/)).click();
      await editor.see('.statusbar', 'Erased the flash');
      assert.ok(!existsSync(join(cargo, '.esp32s2', 'flash.bin')));
    });

    it('says what to build', async () => {
      const editor = await open(writeFiles(newFolder(), { 'platformio.ini': '', 'main.cpp': '\n' }));
      await editor.openFile('main.cpp');
      await editor.page.keyboard.press('F5');
      await editor.see('.monaco-dialog-box', 'holds no PlatformIO build. Run "pio run"');
      await editor.screenshot('project-not-built');
    });
  });
});
