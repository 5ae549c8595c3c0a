import assert from 'node:assert/strict';
import { Simulation } from '../../../emulator/core/simulation';
import { DmaPort } from '../../../emulator/memory/dma-port';
import { BenchChip } from '../../support/bench-chip';

const [DCACHE, ICACHE, MMU] = [0x61800000, 0x61800040, 0x61801000];
const [INVALIDATE, WRITE_BACK, CLEAN, PRELOCK, PRELOAD, UNLOCK, LOCK] = [8, 10, 12, 14, 20, 22, 24].map((n) => 1 << n);
const [INVALID, FLASH, PSRAM] = [1 << 14, 1 << 15, 1 << 16];
const [FAULT_ENA, FAULT_CLR, STATUS0, STATUS1] = [0x618000e8, 0x618000ec, 0x618000f0, 0x618000f4];
const RAM = 0x3f800000;
const FAULT_SOURCE = 70;

describe('The caches', () => {
  let chip: BenchChip;
  let dmaSim: Simulation;
  let dma: DmaPort;
  const map = (entry: number, value: number) => chip.write(MMU + entry * 4, value);

  beforeEach(() => {
    const flash = [{ address: 0x30000, data: Uint8Array.of(1, 2, 3, 4) }];
    chip = new BenchChip({ firmware: { flash, flashSize: 1 << 20 } });
    dma = new DmaPort((dmaSim = new Simulation()), chip.machine.bus);
    for (const cache of [DCACHE, ICACHE]) {
      chip.write(cache, 1);
      chip.write(cache + 4, 0);
    }
    map(256, PSRAM);
  });

  describe('MMU', () => {
    it('maps 64 KB pages on each of the six buses', () => {
      [0x40000000, 0x40400000, 0x3f000000, 0x3fc00000, 0x3f800000, 0x3f400000].forEach((bus, index) => {
        map(index * 64 + 20, FLASH | 3);
        assert.equal(chip.read(bus + 20 * 0x10000), 0x04030201);
        assert.equal(chip.read(bus + 20 * 0x10000 + 1, 1), 2);
        map(index * 64 + 20, INVALID);
      });
      assert.deepEqual(chip.findings, []);
    });

    it('starts with the buses masked and the caches idle', () => {
      chip = new BenchChip();
      assert.deepEqual([chip.read(DCACHE + 4), chip.read(ICACHE + 4), chip.read(0x6180011c)], [7, 7, 0x1001]);
      for (const cache of [DCACHE, ICACHE]) assert.equal(chip.read(cache) & 0x280001, 0x280000);
    });

    const faults: [string, () => unknown, number, number, number, number][] = [
      ['an invalid entry', () => chip.read(RAM + 0x10000), 19, STATUS1, 30, 13],
      ['a masked ICache bus', () => (chip.write(ICACHE + 4, 4), chip.read(0x3f000000)), 2, STATUS0, 2, 0],
      ['a disabled DCache', () => (chip.write(DCACHE, 0), chip.read(RAM)), 10, STATUS1, 1, 6],
      ['a DCache with no clock', () => (chip.write(0x3f4c0070, 1), chip.read(RAM)), 10, STATUS1, 1, 6],
      ['a store through the ICache', () => (map(128, FLASH), chip.write(0x3f000000, 0)), 6, STATUS0, 21, 4],
      ['a store to flash', () => (map(256, FLASH), chip.write(RAM, 0)), 14, STATUS1, 25, 10],
    ];
    for (const [name, provoke, enable, status, flag, clear] of faults) {
      it(`faults on ${name}`, () => {
        provoke();
        assert.deepEqual([chip.read(status), chip.isAsserted(FAULT_SOURCE)], [1 << flag, false]);
        chip.setBits(FAULT_ENA, 1 << enable);
        assert.equal(chip.isAsserted(FAULT_SOURCE), true);
        chip.write(FAULT_CLR, 1 << clear);
        assert.deepEqual([chip.isAsserted(FAULT_SOURCE), chip.findings], [false, ['cache-fault']]);
      });
    }

    it('records the address and the entry of an MMU fault', () => {
      map(257, INVALID | 9);
      chip.read(RAM + 0x10040);
      assert.deepEqual([chip.read(0x61800110), chip.bits(0x6180010c, 16, 0)], [RAM + 0x10040, INVALID | 9]);
    });
  });

  describe('DCache', () => {
    function operate(request: number, address: number, lines: number) {
      chip.write(DCACHE + 0x1c, address);
      chip.write(DCACHE + 0x20, lines);
      chip.setBits(DCACHE, request);
      assert.equal(chip.read(DCACHE) & (request * 3), request * 2);
    }
    const inChip = (address: number) => dma.read(address, 1)![0];
    const dmaWrite = (address: number, byte: number) => assert.ok(dma.write(address, Uint8Array.of(byte)));
    const thrash = () => {
      for (let offset = 0x4000; offset < 0xc000; offset += 16) chip.read(RAM + offset);
    };

    it('keeps a store from DMA until its line is written back', () => {
      for (const offset of [0, 16, 32]) chip.write(RAM + offset, 9);
      assert.equal(inChip(RAM + 16), 0);
      assert.deepEqual(
        dmaSim.findings.all.map(({ id }) => id),
        ['dma-cache-incoherent'],
      );
      operate(WRITE_BACK, RAM + 16, 1);
      assert.deepEqual(
        [0, 16, 32].map((offset) => inChip(RAM + offset)),
        [0, 9, 0],
      );
    });

    it('has lines of 32 bytes when told to', () => {
      chip.setBits(DCACHE, 8);
      for (const offset of [0, 16, 32]) chip.write(RAM + offset, 9);
      operate(WRITE_BACK, RAM, 1);
      assert.deepEqual(
        [0, 16, 32].map((offset) => inChip(RAM + offset)),
        [9, 9, 0],
      );
    });

    it('writes a dirty line back when it is replaced', () => {
      chip.write(RAM, 9);
      thrash();
      assert.equal(inChip(RAM), 9);
    });

    it('hides what DMA wrote until the line is invalidated', () => {
      chip.read(RAM);
      dmaWrite(RAM, 5);
      assert.equal(chip.read(RAM), 0);
      operate(INVALIDATE, RAM, 1);
      assert.equal(chip.read(RAM), 5);
    });

    for (const wasCached of [true, false]) {
      it(`shows what DMA writes after an invalidation, of a line that was ${wasCached ? '' : 'not '}cached`, () => {
        if (wasCached) chip.read(RAM + 32);
        operate(INVALIDATE, RAM + 32, 1);
        chip.write(RAM + 16, 1);
        dmaWrite(RAM + 32, 5);
        assert.equal(chip.read(RAM + 32), 5);
        dmaWrite(RAM + 32, 6);
        assert.equal(chip.read(RAM + 32), 5);
      });
    }

    it('loses a dirty line that is invalidated, by range or all at once', () => {
      for (const offset of [0, 16]) chip.write(RAM + offset, 9);
      operate(INVALIDATE, RAM, 1);
      assert.deepEqual([chip.read(RAM), chip.read(RAM + 16)], [0, 9]);
      operate(INVALIDATE, 0, 1);
      assert.equal(chip.read(RAM + 16), 0);
    });

    it('keeps a cleaned line but never writes it back', () => {
      chip.write(RAM, 9);
      operate(CLEAN, RAM, 1);
      assert.equal(chip.read(RAM), 9);
      thrash();
      assert.equal(chip.read(RAM), 0);
    });

    it('neither replaces nor writes back a locked line, but does its neighbour', () => {
      for (const offset of [0, 16]) chip.write(RAM + offset, 9);
      operate(LOCK, RAM, 1);
      operate(WRITE_BACK, RAM, 2);
      thrash();
      assert.deepEqual([inChip(RAM), inChip(RAM + 16)], [0, 9]);
      operate(UNLOCK, RAM, 1);
      operate(WRITE_BACK, RAM, 1);
      assert.equal(inChip(RAM), 9);
    });

    it('locks a prelocked range as it loads, and replaces anyway when all is locked', () => {
      chip.write(DCACHE + 0xc, RAM + 16);
      chip.write(DCACHE + 0x10, 1);
      chip.setBits(DCACHE, PRELOCK);
      chip.read(RAM);
      chip.write(RAM + 16, 9);
      thrash();
      assert.equal(inChip(RAM + 16), 0);
      chip.write(DCACHE + 0x10, 0x1000);
      thrash();
      assert.equal(inChip(RAM + 16), 9);
    });

    it('preloads, and interrupts when a preload or a write-back is done', () => {
      chip.write(0x6180012c, 1 << 4);
      chip.write(0x61800130, 1 << 4);
      chip.write(DCACHE + 0x24, RAM);
      chip.write(DCACHE + 0x28, 32);
      chip.setBits(DCACHE, PRELOAD);
      for (const offset of [496, 512]) dmaWrite(RAM + offset, 5);
      assert.deepEqual([chip.read(RAM + 496), chip.read(RAM + 512)], [0, 5]);
      assert.deepEqual([chip.isAsserted(87), chip.isAsserted(93)], [true, false]);
      operate(WRITE_BACK, RAM, 1);
      chip.setBits(0x6180012c, 1 << 5);
      assert.deepEqual([chip.isAsserted(87), chip.isAsserted(93)], [false, true]);
    });

    it('is emptied by the cache reset in SYSTEM', () => {
      chip.write(RAM, 9);
      chip.write(0x3f4c0070, 7);
      chip.write(0x3f4c0070, 3);
      assert.equal(chip.read(RAM), 0);
    });
  });

  it('keeps DMA from PSRAM while that is not allowed', () => {
    dma.allowExternal(false);
    assert.deepEqual([dma.read(RAM, 1), dma.write(RAM, Uint8Array.of(1)), chip.read(RAM)], [undefined, false, 0]);
  });

  it('leaves DMA only SRAM that is not lent out, by its data address, and mapped PSRAM', () => {
    chip.write(0x3f4c10d8, 1);
    map(257, FLASH);
    const reached = [0x3ffb2000, 0x3ffffffc, RAM];
    const refused = [
      0x3ffb1ffe,
      0x3ffffffe,
      0x40028000,
      0x3ff9e000,
      0x50000000,
      0x3ffa0000,
      RAM + 0x10000,
      RAM + 0x20000,
    ];
    assert.deepEqual(
      [...reached, ...refused].filter((address) => dma.read(address, 4)),
      reached,
    );
  });
});
