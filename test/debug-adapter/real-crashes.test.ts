import assert from 'node:assert/strict';
import { buildFile, requireFirmwareSet, ROM_PATH } from '../support/firmware-set';
import { DapClient } from './dap-client';

describe('a crash of ESP-IDF', () => {
  requireFirmwareSet();
  const relay = { program: buildFile('idf60-relay', 'program.elf'), image: buildFile('idf60-relay'), rom: ROM_PATH };
  let client: DapClient;

  const set = async (expression: string, value: string) =>
    client.request('setExpression', { expression, value, frameId: (await client.frames())[0].id });

  /** Turns the call that the chip is stopped in into one of another function. CALL8 has its argument in a10. */
  async function callInstead(name: string, argument = '0') {
    await set('$a10', argument);
    await set('$pc', `(unsigned)&${name}`);
  }

  /** The next stop after the crash must be that of the next boot. */
  async function crashesOnce(place: RegExp, description: RegExp) {
    assert.match(await client.go('continue'), place);
    assert.match(client.description!, description);
    const functions = await client.functions();
    await client.request('esp32s2/input', { text: 'x' });
    assert.match(await client.go('continue'), /^instruction breakpoint gpio_config /);
    return functions;
  }

  before(async () => {
    client = new DapClient();
    await client.launch(relay);
    await client.stop();
    await client.request('setExceptionBreakpoints', {
      filters: ['exceptions', 'aborts', 'stack-overflows', 'watchdogs'],
    });
    const instructionReference = await client.evaluate('(unsigned)&gpio_config');
    await client.request('setInstructionBreakpoints', { breakpoints: [{ instructionReference }] });
    await client.go('continue');
  });
  after(() => client?.process.kill());

  it('stops once at a store through a null pointer', async () => {
    await callInstead('vListInitialise');
    const functions = await crashesOnce(/^exception vListInitialise list\.c/, /^store to address .*: a null pointer/);
    assert.equal(functions[1], 'app_main');
  });

  it('stops once in abort', async () => {
    await callInstead('abort');
    assert.equal((await crashesOnce(/^exception abort /, /^abort\(\) was called$/))[1], 'app_main');
  });

  it('stops once at a failed assertion', async () => {
    await callInstead('xQueueGenericSend');
    const functions = await crashesOnce(/^exception __assert_func /, /^assertion failed: .*pxQueue.* \(queue\.c:\d+\)/);
    assert.deepEqual(functions.slice(1, 3), ['xQueueGenericSend', 'app_main']);
  });

  it("stops once when a task has run over its stack's canary", async () => {
    await set('pxCurrentTCBs[0]->pxStack[0]', '0');
    await crashesOnce(/^exception vApplicationStackOverflowHook /, /^task "main" has overflowed its stack$/);
  });

  it('stops once for the interrupt watchdog, above the code that hangs', async () => {
    // J to itself, with the tick masked. The function is in RAM, so the next boot loads it afresh.
    const memoryReference = await client.evaluate('(unsigned)&call_start_cpu0 + 3');
    await client.request('writeMemory', { memoryReference, data: Buffer.from([0x06, 0xff, 0xff]).toString('base64') });
    await set('$ps', '($ps & ~15) | 3');
    await callInstead('call_start_cpu0');
    const functions = await crashesOnce(/^exception panicHandler /, /^the interrupt watchdog has expired/);
    assert.ok(functions.join().includes('call_start_cpu0,app_main'), functions.join());
  });

  it('stops in the ROM at a breakpoint that is set while the chip runs', async () => {
    await client.request('continue');
    await client.request('setFunctionBreakpoints', { breakpoints: [{ name: 'ets_printf' }] });
    await client.request('esp32s2/writeRegister', { register: 'RTC_CNTL.OPTIONS0', field: 'SW_SYS_RST', value: 1 });
    assert.equal(await client.stop(), 'function breakpoint ets_printf (ROM)');
  });

  it('has announced the start and the end of each thread', async () => {
    const alive = new Set([1]);
    for (const { body } of client.events.filter(({ event }) => event === 'thread')) {
      assert.equal(alive.has(body.threadId), body.reason === 'exited');
      if (!alive.delete(body.threadId)) alive.add(body.threadId);
    }
    assert.ok(client.events.some(({ event, body }) => event === 'thread' && body.threadId > 2));
    assert.deepEqual((await client.request('threads')).threads, [{ id: 1, name: 'CPU' }]);
    assert.deepEqual([...alive], [1]);
  });
});
