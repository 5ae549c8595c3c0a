import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXAMPLE, EXAMPLE_ELF, lineOf, MAIN_C, useFolders } from '../examples/example';
import { writeElfThatCallsRom, writeImageForS3 } from './bad-firmware';
import { CLI, NO_ROM_ENV, useAdapters } from './dap-client';

function complaintOfCommand(firmware: string) {
  const { stderr, status } = spawnSync(process.execPath, [CLI, 'run', firmware], { encoding: 'utf8', env: NO_ROM_ENV });
  assert.equal(status, 2);
  return stderr.replace(/^esp32s2: /, '').trimEnd();
}

describe('a debug session', () => {
  const connect = useAdapters();
  const newFolder = useFolders();

  it("fails a launch with the command's own line, and can then launch something else", async () => {
    const folder = newFolder();
    writeFileSync(join(folder, 'empty.elf'), '');
    writeFileSync(join(folder, 'cut.elf'), readFileSync(EXAMPLE_ELF).subarray(0, 2000));
    const client = connect(folder);
    for (const name of ['{missing}.elf', 'empty.elf', 'cut.elf']) {
      const program = join(folder, name);
      await assert.rejects(client.launch({ program }), { message: complaintOfCommand(program) });
    }
    await assert.rejects(client.launch({ image: writeImageForS3(folder) }), /s3\.bin was built for ESP32-S3/);
    await assert.rejects(client.launch({}), /holds no ESP-IDF build/);
    await assert.rejects(client.launch({ program: EXAMPLE_ELF, stopAt: 'nowhere' }), /"stopAt" names "nowhere"/);
    await assert.rejects(
      client.launch({ program: EXAMPLE_ELF, stopAt: true }),
      /"stopAt" is wrong: expected a function/,
    );
    await client.launch({ program: EXAMPLE_ELF, stopAt: 'set_up_timer' });
    assert.equal(await client.stop(), `entry set_up_timer main.c:${lineOf(MAIN_C, 'TIMER_ALARM_LOW =')}`);
  });

  it("reads the workspace's esp32s2.json, unless another is named", async () => {
    const folder = newFolder();
    writeFileSync(join(folder, 'esp32s2.json'), '{ "version": 1, "pins": { "GPIO99": {} } }');
    const client = connect(folder);
    await assert.rejects(client.launch({ program: EXAMPLE_ELF }), /esp32s2\.json:1:\d+: .*GPIO99/);
    await client.launch({ program: EXAMPLE_ELF, config: join(EXAMPLE, 'esp32s2.json') });
    assert.match(await client.stop(), /^entry main /);
  });

  it('ends with the message when firmware turns out to need a ROM', async () => {
    const program = writeElfThatCallsRom(newFolder());
    const client = connect();
    await client.launch({ program });
    await client.take('terminated');
    assert.equal(client.printed('important'), `${complaintOfCommand(program)}\n`);
    assert.equal(client.printed('console'), 'Running on the built-in ROM.\n');
    assert.equal((await client.take('exited')).exitCode, 2);
  });

  it('answers bad requests with errors and goes on', async () => {
    const client = connect();
    await assert.rejects(client.request('next'), /No firmware is running/);
    await client.launch();
    await client.stop();
    const [{ id }] = await client.frames();
    await assert.rejects(client.request('constructor'), /"constructor" is not supported/);
    await assert.rejects(client.request('setBreakpoints', { source: 4 }), /"source" is wrong/);
    await assert.rejects(client.request('variables', { variablesReference: 999 }), /is gone/);
    await assert.rejects(client.evaluate('1 +'), /Cannot evaluate "1 \+"/);
    await assert.rejects(client.request('launch'), /already running/);
    client.process.stdin.write('Content-Length: 3\r\n\r\n{{{');
    assert.match(await client.go('next'), /^step main /);
    await assert.rejects(client.request('scopes', { frameId: id }), /is gone/);
  });

  it('takes breakpoints before the launch, from a client that counts from 0', async () => {
    const client = connect();
    const line = lineOf(MAIN_C, '  set_up_timer();') - 1;
    await client.request('initialize', { linesStartAt1: false });
    await client.take('initialized');
    const [{ id, verified }] = await client.setBreakpoints(MAIN_C, line);
    assert.equal(verified, false);
    await client.request('configurationDone');
    await client.request('launch', { program: 'blinky.elf', stopAt: false });
    assert.deepEqual((await client.take('breakpoint')).breakpoint, { id, verified: true, line });
    assert.equal(await client.stop(), `breakpoint main main.c:${line}`);
  });

  it('stops nowhere when run without debugging', async () => {
    const client = connect();
    await client.launch({ program: EXAMPLE_ELF, noDebug: true }, { [MAIN_C]: [lineOf(MAIN_C, 'report("Blink')] });
    await client.until(() => client.printed().includes('Blink 2'));
    await client.request('terminate');
    await client.take('terminated');
    assert.ok(!client.events.some(({ event }) => event === 'stopped'));
  });

  it('exits when it writes to a client that has gone', async () => {
    const client = connect();
    await client.launch({ program: EXAMPLE_ELF, stopAt: false });
    client.process.stdout.destroy();
    assert.deepEqual(await once(client.process, 'exit'), [0, null]);
  });

  it('exits on disconnect, and when its client goes away while the chip runs', async () => {
    const [polite, vanishing] = [connect(), connect()];
    const exits = Promise.all([polite, vanishing].map((client) => once(client.process, 'exit')));
    for (const client of [polite, vanishing]) await client.launch({ program: EXAMPLE_ELF, stopAt: false });
    await polite.request('disconnect');
    vanishing.process.stdin.end();
    assert.deepEqual(
      (await exits).map(([status]) => status),
      [0, 0],
    );
  });
});
