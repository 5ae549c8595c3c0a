import assert from 'node:assert/strict';
import { toSeconds } from '../../emulator/core/time';
import { BenchChip } from '../support/bench-chip';

const [CMD, ADDR, RD_STATUS, W0] = [0x00, 0x04, 0x2c, 0x58].map((offset) => 0x3f40_2000 + offset);
const [READ, WREN, RDSR, PROGRAM, SECTOR_ERASE] = [31, 30, 27, 25, 24].map((bit) => 2 ** bit);

describe('the flash controller', () => {
  let chip: BenchChip;

  function command(bit: number, address = 0, length = 0) {
    chip.write(ADDR, length * 2 ** 24 + address);
    chip.write(CMD, bit);
    while (chip.read(CMD) !== 0) chip.advance(1);
  }

  function waitUntilIdle() {
    const start = chip.machine.now;
    let reads = 0;
    for (; reads === 0 || chip.read(RD_STATUS) & 1; reads++) command(RDSR);
    return { reads, milliseconds: toSeconds(chip.machine.now - start) * 1e3 };
  }

  function program(word: number) {
    chip.write(W0, word);
    command(WREN);
    command(PROGRAM, 0x1000, 4);
    waitUntilIdle();
    command(READ, 0x1000, 4);
    return chip.read(W0);
  }

  beforeEach(() => void (chip = new BenchChip()));

  it('only clears bits when it programs', () => {
    assert.deepEqual([program(0x1234_5678), program(0x00ff_00ff)], [0x1234_5678, 0x0034_0078]);
  });

  it("shows an erase as busy for a GD25Q32's typical 45 ms, in few status reads", () => {
    program(0);
    command(WREN);
    command(SECTOR_ERASE, 0x1000);
    const { reads, milliseconds } = waitUntilIdle();
    assert.ok(milliseconds > 44.9 && milliseconds < 45 * 1.03, `${milliseconds} ms`);
    assert.ok(reads < 500, `${reads} reads`);
    assert.equal(program(0x7fff_ffff), 0x7fff_ffff);
  });
});
