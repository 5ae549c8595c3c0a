import assert from 'node:assert/strict';
import { keepResponsive } from '../../debug-adapter/host/responsive';
import { fromMilliseconds } from '../../emulator/core/time';
import { BenchChip } from '../support/bench-chip';
import { code } from '../support/encode';
import { PinBench } from '../support/pin-bench';

const CODE = 0x40028000;
const STRETCH = fromMilliseconds(20);

function assertEndsEarly({ machine }: BenchChip) {
  keepResponsive(machine);
  const start = machine.now;
  assert.equal(machine.run(start + STRETCH), 'requested');
  assert.ok(machine.now > start && machine.now < start + STRETCH / 10);
}

function running(program: string) {
  const chip = new BenchChip({ engine: 'jit' });
  chip.machine.input({ kind: 'memory', address: CODE, bytes: [...code(program)] });
  chip.machine.input({ kind: 'pc', value: CODE });
  return chip;
}

describe('a stretch of running under a host', () => {
  it('goes to its end while the chip is busy with ordinary code', () => {
    const { machine } = running('addi a2, a2, 1; j -3');
    keepResponsive(machine);
    assert.equal(machine.run(STRETCH), 'time');
  });

  it('ends at a reset', () => {
    const chip = running('j 0');
    chip.setBits(0x3f408000, 1 << 31);
    keepResponsive(chip.machine);
    assert.equal(chip.machine.run(STRETCH), 'requested');
  });

  it('ends early when every fetch fails', () => {
    const chip = running('j 0');
    // SYSTEM_ROM_CTRL_1 and SYSTEM_SRAM_CTRL_1 power down the vectors and the code.
    chip.write(0x3f4c0004, -1);
    chip.write(0x3f4c000c, -1);
    assertEndsEarly(chip);
  });

  it('ends early when two fast signals fight over a net', () => {
    assertEndsEarly(new PinBench([40e6, 33e6].map((hz) => ({ type: 'pulse-source', pin: 4, hz }))));
  });

  it('leaves the time at the last instruction when it ends in a refusal', () => {
    const { machine } = new BenchChip({ rom: undefined });
    machine.input({ kind: 'memory', address: CODE, bytes: [...code('movi a2, 1; slli a2, a2, 30; jx a2')] });
    machine.input({ kind: 'pc', value: CODE });
    assert.throws(() => machine.run(STRETCH), { address: 0x40000000 });
    // Three cycles at 80 MHz.
    assert.equal(machine.now, 3 * 12);
  });
});
