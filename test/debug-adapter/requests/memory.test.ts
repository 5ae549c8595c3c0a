import assert from 'node:assert/strict';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { lineOf, MAIN_C } from '../../examples/example';
import { useAdapters } from '../dap-client';

describe('the memory requests', () => {
  const connect = useAdapters();
  const base64 = (...bytes: number[]) => Buffer.from(bytes).toString('base64');

  async function stopped() {
    const client = connect();
    await client.launch();
    await client.stop();
    return client;
  }

  it('disassembles around a frame, with its function and its source', async () => {
    const client = await stopped();
    const [{ instructionPointerReference: memoryReference }] = await client.frames();
    const rows: DebugProtocol.DisassembledInstruction[] = (
      await client.request('disassemble', { memoryReference, instructionOffset: -200, instructionCount: 400 })
    ).instructions;
    assert.deepEqual(
      [
        rows.length,
        rows[200].address,
        rows[200].line,
        rows.find(({ line }) => line === rows[200].line)?.location?.path,
      ],
      [400, memoryReference, lineOf(MAIN_C, 'Hello from'), MAIN_C],
    );
    const entry = rows.find(({ symbol }) => symbol === 'main')!;
    assert.match(`${entry.instructionBytes} ${entry.instruction}`, /^36 .1 00 entry a1, \d+ +# main:$/);
    assert.ok(rows.some(({ instruction }) => instruction.includes('"Hello from the ESP32-S2!')));
    await assert.rejects(client.request('disassemble', { memoryReference: 'main', instructionCount: 1 }), /an address/);
  });

  it('reads and writes up to the end of RAM, and refuses what is not RAM', async () => {
    const client = await stopped();
    // RTC slow memory ends at 0x50002000, and nothing follows it.
    const end = { memoryReference: '0x50002000', offset: -2 };
    await assert.rejects(client.request('writeMemory', { ...end, data: base64(9, 9, 9) }), /0x50002000 is not in RAM/);
    assert.deepEqual(await client.request('writeMemory', { ...end, data: base64(1, 2, 3), allowPartial: true }), {
      bytesWritten: 2,
    });
    assert.deepEqual(await client.request('readMemory', { ...end, count: 10 }), {
      address: '0x50001ffe',
      data: base64(1, 2),
      unreadableBytes: 8,
    });
    const before = await client.request('readMemory', { memoryReference: '0x4ffffff0', count: 64 });
    assert.deepEqual([before.data, before.unreadableBytes], ['', 16]);

    const toRom = { memoryReference: '0x40000400', data: base64(1), allowPartial: true };
    await assert.rejects(client.request('writeMemory', toRom), /0x40000400 is not in RAM/);
    await assert.rejects(client.request('writeMemory', { ...end, data: '?' }), /"data" is wrong/);
    await assert.rejects(client.request('readMemory', { memoryReference: '0', offset: -1, count: 1 }), /no address/);
  });
});
