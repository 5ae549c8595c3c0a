import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { endOf } from '../../emulator/firmware/bytes';
import { Elf } from '../../emulator/firmware/elf';
import { useAdapters, type DapClient } from '../debug-adapter/dap-client';
import { EXAMPLE_ELF, useFolders } from '../examples/example';
import { code } from '../support/encode';
import { WildRandom } from './values';
import { randomCode } from './workloads';

/** a2 = UART0, a3 = RTC_CNTL, a4 = SYSTEM. */
const BASES = `movi a2, 0x3f4; slli a2, a2, 20; addmi a3, a2, 0x4000; addmi a3, a3, 0x4000
  movi a4, 0xc0; slli a4, a4, 12; add a4, a4, a2`;

/** What takes the place of the example's main(). */
const PROGRAMS = {
  'random code': (size: number) => randomCode(new WildRandom(1), size),
  // At the smallest divider of UART0.
  'endless output': () => code(`${BASES}; movi a5, 16; s32i a5, a2, 0x14; movi a5, 120; s32i a5, a2, 0; j -3`),
  'a reset loop': () => code(`${BASES}; movi a5, 1; slli a5, a5, 31; s32i a5, a3, 0; j 0`),
  // Powers down all SRAM, with its code and vectors, so that every cycle is a fault.
  'a storm of faults': () => code(`${BASES}; movi a5, -1; s32i a5, a4, 0x0c; j 0`),
};

describe('the debug adapter, with firmware that has run wild', () => {
  const connect = useAdapters();
  const newFolder = useFolders();

  function writeExampleWith(program: (size: number) => ArrayLike<number>) {
    const bytes = new Uint8Array(readFileSync(EXAMPLE_ELF));
    const elf = new Elf(bytes);
    const main = elf.symbol('main')!;
    const { address, data } = elf.sections.find((each) => each.address <= main.address && main.address < endOf(each))!;
    data.set(program(main.size), main.address - address);
    const path = join(newFolder(), 'wild.elf');
    writeFileSync(path, bytes);
    return path;
  }

  async function now(client: DapClient): Promise<number> {
    return (await client.request('esp32s2/clocks')).status.now;
  }

  for (const [name, program] of Object.entries(PROGRAMS)) {
    it(`pauses, shows the stack and steps back during ${name}`, async () => {
      const client = connect();
      await client.launch({ program: writeExampleWith(program), rom: 'builtin', stopAt: 'main' });
      await client.take('stopped');
      await client.request('setExceptionBreakpoints', { filters: [] });
      for (let round = 0; round < 2; round++) {
        const start = await now(client);
        await client.request('continue');
        while ((await now(client)) < start + (name === 'endless output' ? 500_000 : 20_000)) await setTimeout(5);
        await client.request('pause');
        assert.equal((await client.take('stopped')).reason, 'pause');
        const paused = await now(client);
        assert.equal((await client.request('threads')).threads.length, 1);
        assert.notEqual((await client.frames()).length, 0);
        await client.go('stepBack', { granularity: round === 0 ? 'instruction' : 'line' });
        assert.ok((await now(client)) < paused);
      }
      if (name === 'endless output') assert.match(client.printed(), /x{100}/);
    });
  }
});
