import assert from 'node:assert/strict';
import { useProgram } from './programs/build';

const ALL = ['exceptions', 'aborts', 'stack-overflows', 'watchdogs', 'findings'];

describe('a crash', () => {
  const crashes = useProgram('crashes');
  const { at } = crashes;

  async function crash(mode: number, filters = ALL, attributes = {}) {
    const client = await crashes.start(attributes);
    await client.request('setExceptionBreakpoints', { filters });
    await client.request('setExpression', { expression: 'mode', value: String(mode) });
    return { client, stop: await client.go('continue') };
  }

  it('is traced to its cause by a data breakpoint and one reverse continue', async () => {
    const { client, stop } = await crash(0);
    assert.equal(stop, `exception drive ${at('crashes')}`);
    assert.deepEqual(await client.request('exceptionInfo'), {
      exceptionId: 'StoreProhibited',
      description: 'store to address 0x00000004: a null pointer plus 4',
      breakMode: 'always',
    });
    await client.watch('state.motor');
    assert.equal(await client.go('reverseContinue'), `data breakpoint record ${at('overruns')}`);
    assert.equal(await client.local('index'), '8');
    await assert.rejects(client.request('exceptionInfo'), /not stopped for a crash/);
    await client.request('setDataBreakpoints', { breakpoints: [] });
    assert.equal(await client.go('continue'), stop);
  });

  for (const [mode, place, description] of [
    [1, 'divides', /^integer division by zero$/],
    [4, 'narrows', /^load from address 0x40024001: instruction memory takes only aligned 32-bit/],
    [5, 'misreads', /^UART0.FIFO was read over PeriBus1/],
    [7, 'hangs', /^timer group 1's watchdog .* was not fed in time/],
  ] as const) {
    it(`stops at the line that ${place}`, async () => {
      const { client, stop } = await crash(mode);
      assert.equal(stop, `exception main ${at(place)}`);
      assert.match(client.description!, description);
    });
  }

  it('shows who called a null pointer', async () => {
    const { client } = await crash(2);
    assert.equal(client.description, 'jump to address 0x00000000: a null function pointer');
    assert.equal((await client.frames())[1].line, crashes.line('jumps'));
  });

  it('is told from a stack overflow', async () => {
    const { client } = await crash(6);
    assert.equal(client.description, 'the stack has grown into its guard at 0x3ffcf000');
    assert.ok((await client.functions()).includes('descend'));
  });

  it('stops once for an assertion, though that goes on to abort and trap', async () => {
    const { client } = await crash(3);
    assert.equal(client.description, 'assertion failed: depth < 5 (pump.c:12)');
    await client.request('setFunctionBreakpoints', { breakpoints: [{ name: 'crashed' }] });
    assert.match(await client.go('continue'), /^function breakpoint crashed/);
    assert.match(await client.go('reverseContinue'), /^exception __assert_func/);
  });

  it('lets a watchdog reset go ahead after its stop, and finds it again backwards', async () => {
    const { client, stop } = await crash(7);
    await client.setBreakpoints(crashes.source, crashes.line('starts'));
    assert.equal(await client.go('continue'), `breakpoint main ${at('starts')}`);
    assert.equal(await client.go('reverseContinue'), stop);
  });

  it('can be mended before its handler runs, with no history too', async () => {
    const { client } = await crash(0, ALL, { historyMB: 0 });
    await assert.rejects(client.request('stepBack'), /Raise "historyMB"/);
    const [{ id: frameId }] = await client.frames();
    const { result } = await client.request('evaluate', { expression: '(unsigned)&motor', frameId });
    // The pointer has been loaded already, into the register that the store goes through.
    const [{ instruction }] = (
      await client.request('disassemble', { memoryReference: await client.evaluate('$pc'), instructionCount: 1 })
    ).instructions;
    await client.request('setExpression', {
      expression: `$${instruction.match(/, (a\d+),/)[1]}`,
      value: result,
      frameId,
    });
    await client.setBreakpoints(crashes.source, crashes.line('rests'));
    assert.equal(await client.go('continue'), `breakpoint main ${at('rests')}`);
    assert.equal(await client.local('motor.speed'), '100');
  });

  it('is left to the firmware when its filter is off', async () => {
    const client = await crashes.start();
    await client.request('setExceptionBreakpoints', { filters: ['aborts'] });
    await client.request('setFunctionBreakpoints', { breakpoints: [{ name: 'crashed' }] });
    assert.match(await client.go('continue'), /^function breakpoint crashed/);
    assert.equal(await client.evaluate('$exccause == 29'), '1');
  });
});
