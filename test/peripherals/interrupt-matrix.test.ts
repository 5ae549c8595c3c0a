import assert from 'node:assert/strict';
import { BenchChip } from '../support/bench-chip';

const INTERRUPT_SR = 226;

describe('The interrupt matrix', () => {
  let chip: BenchChip;
  beforeEach(() => void (chip = new BenchChip()));

  // Software raises sources 28 to 31.
  const raise = (n: number, level = 1) => chip.write(0x3f4c0058 + n * 4, level);
  const route = (n: number, line: number) => chip.write(0x3f4c2000 + (28 + n) * 4, line);
  const pending = () => chip.machine.cpu.core.registers.sr[INTERRUPT_SR] >>> 0;

  it('starts with all 95 sources disconnected', () => {
    for (let source = 0; source < 95; source++) assert.equal(chip.read(0x3f4c2000 + source * 4), 16);
  });

  it('reaches the 26 peripheral interrupts, and latches only on edge lines and the NMI', () => {
    for (let line = 0; line < 32; line++) {
      const before = pending();
      route(0, line);
      raise(0);
      assert.equal(pending() - before, [6, 7, 11, 15, 16, 29].includes(line) ? 0 : 2 ** line, `line ${line}`);
      raise(0, 0);
    }
    assert.equal(pending(), 2 ** 10 + 2 ** 14 + 2 ** 22 + 2 ** 28 + 2 ** 30);
  });

  it('ORs the sources of a line, and shows each in the status words', () => {
    for (const n of [1, 3]) route(n, 5);
    for (const n of [0, 1, 3]) raise(n);
    assert.equal(chip.read(0x3f4c217c), 0xb000_0000);
    raise(1, 0);
    assert.equal(pending(), 32);
    raise(3, 0);
    assert.equal(pending(), 0);
  });

  it('moves an asserted source to its new line', () => {
    raise(0);
    route(0, 1);
    route(0, 2);
    assert.equal(pending(), 4);
  });

  it('masks the NMI', () => {
    chip.setBits(0x3f4c2188, 2);
    route(0, 14);
    raise(0);
    assert.equal(pending(), 0);
    chip.clearBits(0x3f4c2188, 2);
    assert.equal(pending(), 1 << 14);
  });
});
