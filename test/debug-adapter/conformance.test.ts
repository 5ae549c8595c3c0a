// Expected behaviour is from the text of the Debug Adapter Protocol.
import type { DebugProtocol } from '@vscode/debugprotocol';
import assert from 'node:assert/strict';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { EXAMPLE_ELF, lineOf, MAIN_C, useFolders } from '../examples/example';
import { writeElfThatCallsRom } from './bad-firmware';
import { useAdapters } from './dap-client';

const verdicts = ({ breakpoints }: { breakpoints: DebugProtocol.Breakpoint[] }) =>
  breakpoints.map(({ verified, reason }) => reason ?? verified);

describe('the protocol', () => {
  const connect = useAdapters();
  const newFolder = useFolders();
  const line = lineOf(MAIN_C, '  set_up_timer();');

  it('gives a client only what it has asked for, and paths as URIs', async () => {
    const client = connect();
    client.features = { pathFormat: 'uri', columnsStartAt1: false };
    const uri = pathToFileURL(MAIN_C).href;
    await client.launch({ program: EXAMPLE_ELF, stopAt: false }, { [uri]: [line] });
    await client.take('stopped');
    const [{ source, column, instructionPointerReference: memoryReference }] = await client.frames();
    assert.deepEqual([source, column], [{ name: 'main.c', path: uri }, 0]);
    const { instructions } = await client.request('disassemble', { memoryReference, instructionCount: 1 });
    assert.equal(instructions[0].location.path, uri);
    await client.request('readMemory', { memoryReference, count: 4 });
    assert.deepEqual(await client.request('setExpression', { expression: 'blinks', value: '3' }), {
      value: '3',
      variablesReference: 0,
    });
    await client.go('stepBack');
    assert.deepEqual([...new Set(client.events.map(({ event }) => event))].sort(), [
      'initialized',
      'output',
      'stopped',
    ]);
  });

  it('tells each view of memory about a write, in its own terms', async () => {
    const client = connect();
    await client.launch();
    await client.stop();
    const { memoryReference } = await client.request('evaluate', { expression: 'blinks' });
    const below = String(Number(memoryReference) - 16);
    for (const each of [memoryReference, below])
      await client.request('readMemory', { memoryReference: each, count: 4 });
    await client.request('setExpression', { expression: 'blinks', value: '3' });
    assert.deepEqual(await client.take('memory'), { memoryReference, offset: 0, count: 4 });
    assert.deepEqual(await client.take('memory'), { memoryReference: below, offset: 16, count: 4 });
  });

  it('takes null for an argument that is left out', async () => {
    const client = connect();
    client.features = { linesStartAt1: null, pathFormat: null };
    await client.launch({ program: EXAMPLE_ELF, stopAt: null, noDebug: null });
    await client.stop();
    const source = { path: MAIN_C, sourceReference: null };
    await client.request('setBreakpoints', { source, lines: null, breakpoints: [{ line, condition: null }] });
    assert.equal(await client.go('continue'), `breakpoint main main.c:${line}`);
    assert.equal((await client.request('stackTrace', { startFrame: null, levels: null })).totalFrames, 2);
    const evaluated = await client.request('evaluate', { expression: '7', frameId: null, format: { hex: null } });
    assert.equal(evaluated.result, '7');
    assert.equal(await client.go('next', { granularity: null }), `step main main.c:${line + 1}`);
  });

  it("refuses another debugger's breakpoints one by one, and keeps the rest", async () => {
    const client = connect();
    await client.launch();
    await client.stop();
    const set = async (command: string, args: object) => verdicts(await client.request(command, args));
    assert.deepEqual(await set('setExceptionBreakpoints', { filters: ['uncaught', 'aborts'] }), ['failed', true]);
    const breakpoints = ['0x00007ffff7dd7000', '0x0000000040000400'].map((instructionReference) => ({
      instructionReference,
    }));
    assert.deepEqual(await set('setInstructionBreakpoints', { breakpoints }), ['failed', true]);
    assert.deepEqual(await set('setBreakpoints', { source: { sourceReference: 9 }, lines: [1] }), ['failed']);
    const { dataId } = await client.request('dataBreakpointInfo', { name: 'blinks' });
    assert.deepEqual(await set('setDataBreakpoints', { breakpoints: [{ dataId: 'x' }, { dataId }] }), ['failed', true]);
    assert.match(await client.go('continue'), /^data breakpoint /);
  });

  it('gives each missing source a reference of its own', async () => {
    const folder = newFolder();
    copyFileSync(EXAMPLE_ELF, join(folder, 'app.elf'));
    const client = connect(folder);
    await client.launch({ program: 'app.elf', stopAt: 'console_print' });
    await client.stop();
    const [inner, outer] = (await client.frames()).map(({ source }) => source?.sourceReference);
    await assert.rejects(client.request('source', { sourceReference: inner }), /console\.c is not on this machine/);
    await assert.rejects(client.request('source', { sourceReference: outer }), /main\.c is not on this machine/);
  });

  it('binds a breakpoint whose path is in a form of Windows or WSL, and answers in that form', async () => {
    const client = connect();
    await client.launch({ program: EXAMPLE_ELF, stopAt: 'reset' });
    await client.take('stopped');
    const paths = ['C:\\Work\\Blinky\\Main.c', '\\\\wsl.localhost\\Ubuntu\\blinky\\main.c', '/mnt/c/blinky/main.c'];
    for (const [index, path] of paths.entries()) {
      await client.setBreakpoints(path, line + index);
      await client.go('continue');
      const [frame] = await client.frames();
      assert.deepEqual([frame.source!.path, frame.line], [path, line + index]);
    }
  });

  it('says why a request comes too early or too late, and ends once', async () => {
    const client = connect();
    await client.request('initialize');
    await client.request('launch', { program: writeElfThatCallsRom(newFolder()) });
    const commands = ['continue', 'pause', 'next', 'reverseContinue', 'stackTrace'];
    for (const command of commands) await assert.rejects(client.request(command), /has not started yet/);
    await client.request('configurationDone');
    await client.take('terminated');
    for (const command of commands) await assert.rejects(client.request(command), /has ended/);
    await client.request('terminate');
    await client.request('threads');
    assert.equal(client.events.filter(({ event }) => event === 'terminated').length, 1);
  });
});
