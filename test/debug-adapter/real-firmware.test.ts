import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Elf } from '../../emulator/firmware/elf';
import { lineOf, useFolders } from '../examples/example';
import { buildFile, readBytes, requireFirmwareSet, ROM_PATH } from '../support/firmware-set';
import { useAdapters } from './dap-client';
import { layOutIdfProject } from './idf-project';

describe('debugging real firmware', () => {
  requireFirmwareSet();
  const connect = useAdapters();
  const newFolder = useFolders();
  const relay = { program: buildFile('idf60-relay', 'program.elf'), image: buildFile('idf60-relay'), rom: ROM_PATH };
  const source = buildFile('idf60-relay', 'source/main/app_main.c');

  it('hits a breakpoint in app_main with main_task below it, and steps over a task switch', async () => {
    const client = connect();
    const delay = lineOf(source, 'pdMS_TO_TICKS(5000)');
    await client.launch({ ...relay, stopAt: false }, { [source]: [delay] });
    assert.equal(await client.stop(), `breakpoint app_main app_main.c:${delay}`);
    assert.deepEqual(await client.functions(), ['app_main', 'main_task', 'vPortTaskWrapper']);
    assert.equal((await client.frames())[0].source!.path, source);
    assert.equal(await client.go('next'), `step app_main app_main.c:${delay + 2}`);
    assert.match(await client.go('stepIn'), /^step gpio_set_level gpio\.c:/);
    await assert.rejects(client.request('source', (await client.frames())[0]), /gpio\.c is not on this machine/);
    assert.match(await client.go('stepOut'), /^step app_main /);
  });

  it("boots the workspace's ESP-IDF build from its bootloader, with or without its ELF named", async () => {
    const project = layOutIdfProject('idf60-relay', newFolder());
    for (const program of [undefined, join(project, 'build', 'app.elf')]) {
      const client = connect(project);
      await client.launch({ program, rom: ROM_PATH });
      assert.equal(await client.stop(), `entry app_main app_main.c:${lineOf(source, 'io_conf = {')}`);
      assert.equal((await client.frames())[0].source!.path, join(project, 'main', 'app_main.c'));
      assert.match(client.printed(), /2nd stage bootloader/);
    }
  });

  it('stops at reset and in the ROM, and names its functions', async () => {
    const client = connect();
    await client.launch({ ...relay, stopAt: 'reset' });
    assert.match(await client.stop(), /^entry \w*ResetVector\w* \(ROM\)$/);
    assert.equal(await client.evaluate('$pc'), '0x40000400');
    await client.go('restart', { arguments: { ...relay, stopAt: 'ets_printf' } });
    const functions = await client.functions();
    assert.equal(functions[0], 'ets_printf (ROM)');
    assert.ok(functions.includes('main (ROM)'), functions.join());
  });

  it('does not stop in other code that runs at the same address', async () => {
    const program = buildFile('idf60-relay', 'bootloader-symbols.elf');
    const stopAt = 'bootloader_init';
    const same = connect();
    await same.launch({ ...relay, program, stopAt });
    assert.match(await same.stop(), /^entry bootloader_init /);
    const [frame] = await same.frames();

    // Now the ELF describes a program that is not the one in RAM.
    const other = new Elf(readBytes(program));
    for (const { data } of other.sections.filter(({ executable }) => executable)) data.reverse();
    const otherPath = join(newFolder(), 'other.elf');
    writeFileSync(otherPath, other.bytes);
    const client = connect();
    await client.launch({ ...relay, program: otherPath, stopAt }, { [frame.source!.path!]: [frame.line] });
    await client.until(() => client.printed().includes('Calling app_main()'));
    assert.ok(!client.events.some(({ event }) => event === 'stopped'));
  });

  it('steps through a call, over a delay and backwards, and lists the tasks', async () => {
    const main = buildFile('idf51-hello-cdc', 'source/Projetos VSCode/hello-world/main/main.c');
    const [call, delay] = [lineOf(main, 'soma(2,5)'), lineOf(main, 'vTaskDelay')];
    const client = connect();
    const files = { program: buildFile('idf51-hello-cdc', 'program.elf'), image: buildFile('idf51-hello-cdc') };
    await client.launch({ ...files, rom: ROM_PATH, stopAt: false }, { [main]: [call] });
    assert.equal(await client.stop(), `breakpoint app_main main.c:${call}`);
    assert.match(await client.go('stepIn'), /^step soma /);
    assert.deepEqual([await client.local('a'), await client.local('b')], ['2', '5']);
    assert.match(await client.go('stepOut'), /^step app_main /);
    assert.equal(await client.local('resultado'), '7');
    while (!(await client.go('next')).endsWith(`:${delay}`));
    assert.match(await client.go('next'), /^step app_main /);

    const { threads } = await client.request('threads');
    for (const [task, bottom] of [
      ['main', 'main_task'],
      ['IDLE', 'prvIdleTask'],
    ]) {
      const { id } = threads.find(({ name }: { name: string }) => name.startsWith(`${task} (`));
      const { stackFrames } = await client.request('stackTrace', { threadId: id });
      assert.ok(
        stackFrames.some(({ name }: { name: string }) => name === bottom),
        task,
      );
    }
    while (!(await client.go('stepBack')).endsWith(`:${delay}`));
    assert.equal(await client.go('reverseContinue'), `breakpoint app_main main.c:${call}`);
  });

  it('steps through Rust from an ELF alone', async () => {
    const client = connect();
    await client.launch({ program: buildFile('rust-hello-2024', 'program.elf'), rom: ROM_PATH });
    assert.match(await client.stop(), /^entry \S*main main\.rs:/);
    assert.match(await client.go('next'), /^step \S*main main\.rs:/);
    assert.ok((await client.functions()).includes('Reset'));
  });
});
