import assert from 'node:assert/strict';
import type { PartHost } from '../../../emulator/core/peripheral';
import { Simulation } from '../../../emulator/core/simulation';
import { InLink } from '../../../emulator/peripherals/dma/in-link';

describe('a receive list that reaches PSRAM', () => {
  for (const [block, buffer, size, isGood] of [
    [16, 0x3f50_0010, 48, true],
    [32, 0x3f50_0010, 64, false],
    [64, 0x3f50_0040, 96, false],
    [64, 0x3ffc_1001, 5, true],
    [16, 0x3ff8_0000, 16, false],
  ] as const) {
    it(`${isGood ? 'takes' : 'refuses'} ${size} bytes at 0x${buffer.toString(16)} with ${block}-byte blocks`, () => {
      const sim = new Simulation();
      const events = { IN_DONE: 0, IN_DSCR_ERR: 0, IN_DSCR_EMPTY: 0 };
      const descriptor = new Uint8Array(Uint32Array.of(0x8000_0000 + size, buffer, 0).buffer);
      const link = new InLink({ sim, keep: (state) => sim.keep(state) } as PartHost, {
        name: 'Test',
        memory: { read: () => descriptor, write: () => true },
        events,
        checksOwner: () => true,
        ownerAfterUse: () => 0,
        externalBlockSize: () => block,
      });
      link.control(0xc0000, 0, 1, 0);
      assert.deepEqual([link.write(new Uint8Array(200)), events.IN_DSCR_ERR], isGood ? [size, 0] : [undefined, 1]);
    });
  }
});
