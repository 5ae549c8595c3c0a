import assert from 'node:assert/strict';
import type { MachineOptions } from '../../../emulator/machine';
import { BenchChip } from '../../support/bench-chip';
import { CpuBench, START } from '../../support/cpu-bench';
import { EAGER_JIT } from '../../support/fingerprint';

const at = (offset: number) => 0x3f4c1000 + offset;
const [IRAM, DRAM, DPORT, AHB] = [
  { lock: at(0x10), alarm: at(0x20), status: at(0x24), source: 75 },
  { lock: at(0x28), alarm: at(0x34), status: at(0x38), source: 76 },
  { lock: at(0x3c), alarm: at(0x54), status: at(0x58), source: 77 },
  { lock: at(0x5c), alarm: at(0x68), status: at(0x6c), source: 78 },
];
const [CLEAR, ENABLE] = [1, 2];
const [F, R, W] = [1, 2, 4];

/** As ESP-IDF's memprot_defs.h encodes them. `low` and `high` are F, R and W. */
const iramSplit = (address: number, low: number, high: number) =>
  ((address >> 2) & 0x1ffff) | (low << 17) | (high << 20);
const dramSplit = (address: number, low: number, high: number) =>
  0xff | (((address >> 2) & 0x1ffff) << 8) | ((low >> 1) << 25) | ((high >> 1) << 27);
const rtcSplit = (address: number, low: number, high: number) => ((address >> 2) & 0x7ff) | (low << 11) | (high << 14);
const dataRtcSplit = (address: number, low: number, high: number) =>
  ((address >> 2) & 0x7ff) | ((low >> 1) << 11) | ((high >> 1) << 13);

/** The address and the direction, as ESP-IDF reads them from each bus's status. */
const ON_INSTRUCTION_BUS = (status: number) => [(status & 0x3ffffc) | 0x40000000, status & 1];
const ON_DATA_BUS = (status: number) => [((status & 0x3ffffc0) >> 4) | 0x3ff00000, (status >> 4) & 1];
const ON_BUS1 = (status: number) => [((status & 0x3ffffc0) >> 4) | (status & 32 ? 0x3f400000 : 0)];
const ON_BUS2 = (status: number) => [status & ~3, status & 1];

describe('Memory protection', () => {
  for (const [name, bus, register, split, encode, decode] of [
    ['IRAM0 SRAM', IRAM, 0x18, 0x40031234, iramSplit, ON_INSTRUCTION_BUS],
    ['IRAM0 RTC fast memory', IRAM, 0x1c, 0x40070124, rtcSplit, ON_INSTRUCTION_BUS],
    ['DRAM0 SRAM', DRAM, 0x2c, 0x3ffc1234, dramSplit, ON_DATA_BUS],
    ['DRAM0 RTC fast memory', DRAM, 0x30, 0x3ff9e124, dataRtcSplit, ON_DATA_BUS],
    [
      'PeriBus1 RTC slow memory',
      DPORT,
      0x40,
      0x3f421124,
      (...all: [number, number, number]) => dataRtcSplit(...all) << 1,
      ON_BUS1,
    ],
    ['RTC slow memory at 0x50000000', AHB, 0x60, 0x50000124, rtcSplit, ON_BUS2],
    ['PeriBus2 RTC slow memory', AHB, 0x64, 0x60021124, rtcSplit, ON_BUS2],
  ] as const) {
    it(`splits ${name} at a word, and records the first violation`, () => {
      const chip = new BenchChip();
      const takeFault = () => {
        const fault = chip.isAsserted(bus.source) && decode(chip.read(bus.status));
        [CLEAR | ENABLE, ENABLE].forEach((bits) => chip.write(bus.alarm, bits));
        return fault;
      };
      const expected = (address: number, isWrite: number) => (bus === DPORT ? [address] : [address, isWrite]);
      chip.write(split - 4, 1);
      chip.write(at(register), encode(split, R, W));
      chip.write(bus.alarm, ENABLE);
      chip.write(split, 2);
      assert.deepEqual([chip.read(split - 4), takeFault(), chip.findings], [1, false, []]);
      chip.write(split - 4, 3);
      chip.write(split - 8, 3);
      assert.deepEqual(takeFault(), expected(split - 4, 1));
      assert.deepEqual([chip.read(split), takeFault()], [0, expected(split, 0)]);
      assert.deepEqual([chip.bits(split - 4), chip.bits(split), takeFault()], [1, 2, false]);
      assert.deepEqual(chip.findings, ['memory-protection']);
    });
  }

  it('guards the four small blocks one by one, with or without the interrupt', () => {
    const chip = new BenchChip();
    chip.clearBits(at(0x2c), 1 << 5);
    chip.clearBits(at(0x14), W << 3);
    const takesWrite = (address: number) => (chip.write(address, address), chip.bits(address) === address);
    assert.deepEqual([0x3ffb3ffc, 0x3ffb4000, 0x3ffb5ffc, 0x3ffb6000].map(takesWrite), [true, false, false, true]);
    assert.deepEqual([0x40021ffc, 0x40022000, 0x40023ffc, 0x40024000].map(takesWrite), [true, false, false, true]);
    assert.equal(chip.isAsserted(DRAM.source), false);
  });

  it('locks permissions but not the interrupt, until the CPU is reset', () => {
    const chip = new BenchChip();
    chip.write(at(0x2c), dramSplit(0x3ffc0000, R, R | W));
    chip.write(DRAM.lock, 1);
    for (const address of [DRAM.lock, at(0x2c), at(0x30)]) chip.write(address, 0);
    chip.write(DRAM.alarm, ENABLE);
    chip.write(0x3ffb8001, 1, 1);
    assert.deepEqual([chip.read(DRAM.lock), chip.read(DRAM.alarm), chip.bits(DRAM.status, 4, 0)], [1, 6, 0x12]);
    chip.setBits(0x3f408000, 1 << 5);
    chip.advance(1);
    chip.write(0x3ffb8000, 7);
    assert.deepEqual([chip.read(DRAM.lock), chip.read(0x3ffb8000), chip.isAsserted(DRAM.source)], [0, 7, false]);
  });

  for (const [name, engine] of [
    ['interpreter', 'interpreter'],
    ['JIT', EAGER_JIT],
  ] as const) {
    describe(`on the ${name}, when it closes under a running loop`, () => {
      function running(program: string, values: Record<number, number> = {}) {
        const chip = new CpuBench(program, values, { engine } satisfies Partial<MachineOptions>);
        for (const { alarm } of [IRAM, DRAM, DPORT]) chip.write(alarm, ENABLE);
        return chip.run(2000);
      }

      it('stops a store beside one that is allowed in the same page', () => {
        const chip = running('addi a3, a3, 1; s32i a3, a2, 4; s32i a3, a2, 0; j -9', { 2: 0x3ffc1230 });
        chip.write(at(0x2c), dramSplit(0x3ffc1234, R, R | W));
        const [low, high] = [chip.bits(0x3ffc1230), chip.bits(0x3ffc1234)];
        chip.run(2000);
        assert.deepEqual([chip.bits(0x3ffc1230), chip.bits(0x3ffc1234) > high], [low, true]);
      });

      it('gives 0 for a load, until a snapshot opens it again', () => {
        const chip = running('l32i a3, a2, 0; addi a4, a4, 1; j -6', { 2: 0x3ffc1230 });
        chip.write(0x3ffc1230, 5);
        const open = chip.run().machine.save();
        chip.write(at(0x2c), dramSplit(0x3ffc1234, 0, R | W));
        assert.deepEqual([chip.run(2000).a(3), chip.isAsserted(DRAM.source)], [0, true]);
        const closed = chip.machine.save();
        chip.machine.restore(open);
        assert.equal(chip.run(2000).a(3), 5);
        chip.machine.restore(closed);
        assert.equal(chip.run(2000).a(3), 0);
      });

      it('finds an illegal instruction at the split, in the middle of a page', () => {
        const chip = running('addi a3, a3, 1; nop; nop; nop; addi a4, a4, 1; j -15');
        chip.write(at(0x18), iramSplit(START + 12, F | R, R));
        chip.registers.pc = START;
        chip.run(2000);
        assert.deepEqual([chip.vector, chip.special('EXCCAUSE'), chip.special('EPC1')], [0x340, 0, START + 12]);
        assert.equal(chip.read(IRAM.status), (START + 12) & 0x3ffffc);
      });

      it('shuts PeriBus1, or one address on it, and leaves PeriBus2', () => {
        const values = { 2: 0x3f400014, 4: 0x60000014 };
        for (const bits of [1, 1 << 17]) {
          const chip = running('l32i a3, a2, 0; l32i a5, a4, 0; addi a6, a6, 1; j -9', values);
          assert.equal(chip.a(3), 694);
          chip.write(at(0x48), 0x14 >> 2);
          chip.setBits(at(0x40), bits);
          chip.run(2000);
          assert.deepEqual([chip.a(3), chip.a(5), ...ON_BUS1(chip.read(DPORT.status))], [0, 694, 0x3f400014]);
        }
      });
    });
  }
});
