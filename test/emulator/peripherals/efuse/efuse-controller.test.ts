import assert from 'node:assert/strict';
import fc from 'fast-check';
import { checkBytes, correct } from '../../../../emulator/peripherals/efuse/reed-solomon';
import { BenchChip } from '../../../support/bench-chip';
import { assertProperty } from '../../../support/properties';

const at = (offset: number) => 0x3f41a000 + offset;
const [WR_DIS, REPEAT_DATA0, REPEAT_DATA1, MAC, USR_DATA, KEY0, KEY5] = [0x2c, 0x30, 0x34, 0x44, 0x7c, 0x9c, 0x13c].map(
  at,
);
const [RS_ERR0, CONF, STATUS, CMD] = [0x1c0, 0x1cc, 0x1d0, 0x1d4].map(at);
const [INT_RAW, INT_ENA, INT_CLR] = [0x1d8, 0x1e0, 0x1e4].map(at);
const EFUSE_INTERRUPT = 46;

/** The bytes 0 to 31, and their check bytes from the Python package reedsolo, which espefuse uses. */
const DATA = Uint8Array.from({ length: 32 }, (_, n) => n);
const CHECK = Buffer.from('a04c470d3ffcb203dae9f413', 'hex');
const wordsOf = (...parts: Uint8Array[]) => [...new Uint32Array(Uint8Array.from(Buffer.concat(parts)).buffer)];

class Bench extends BenchChip {
  constructor(options: ConstructorParameters<typeof BenchChip>[0] = {}) {
    super(options);
    // Tables 55 and 56, at 80 MHz.
    this.write(at(0x1f0), (0x320 << 16) | (4 << 8) | 2);
    this.write(at(0x1f4), (0xa200 << 8) | 2);
    this.write(at(0x1f8), 0x100);
  }

  start(block: number, words: number[], key = 0x5a5a) {
    for (let n = 0; n < 11; n++) this.write(at(4 * n), words[n] ?? 0);
    this.write(CONF, key);
    this.write(CMD, (block << 2) | 2);
  }

  burn(block: number, words: number[], key?: number) {
    this.start(block, words, key);
    this.advance(10_000);
    return this;
  }

  reload(key = 0x5aa5) {
    this.write(CONF, key);
    this.write(CMD, 1);
    this.advance(100);
    return this;
  }

  words(address: number, count = 8) {
    return Array.from({ length: count }, (_, n) => this.read(address + 4 * n));
  }
}

describe('the eFuse controller', () => {
  it('starts idle, with a factory MAC, calibration layout 2 and no errors', () => {
    const chip = new Bench();
    assert.deepEqual(chip.words(MAC, 2), [0xa1000001, 0x7cdf]);
    assert.deepEqual([chip.bits(STATUS, 3, 0), chip.bits(at(0x6c), 6, 4)], [1, 2]);
    assert.deepEqual([...chip.words(WR_DIS, 6), ...chip.words(RS_ERR0, 2)], new Array(8).fill(0));
  });

  it('shows a burn only after a read command, and never clears a bit', () => {
    const chip = new Bench().burn(0, [0, 0, 1 << 16]);
    assert.equal(chip.read(REPEAT_DATA1), 0);
    assert.equal(chip.reload().read(REPEAT_DATA1), 1 << 16);
    assert.equal(
      chip
        .burn(0, [0, 0, 2 << 16])
        .reload()
        .read(REPEAT_DATA1),
      3 << 16,
    );
    assert.deepEqual(chip.findings, []);
  });

  it('does nothing without the right key', () => {
    const chip = new Bench().burn(0, [0, 0, 1 << 16], 0x5aa5);
    assert.deepEqual([chip.read(CMD), chip.read(INT_RAW), chip.reload().read(REPEAT_DATA1)], [0, 0, 0]);
    assert.equal(
      chip
        .burn(0, [0, 0, 1 << 16])
        .reload(0x5a5a)
        .read(REPEAT_DATA1),
      0,
    );
    assert.deepEqual([...new Set(chip.findings)], ['efuse-wrong-key']);
  });

  it('takes the time to raise the voltage and pulse each copy of each bit', () => {
    const chip = new Bench();
    chip.start(0, [1 << 31, 0, 1 << 16]);
    chip.advance((0xa200 + 5 * (2 + 0x320 + 2 + 4) + 0x100) / 80 - 1);
    assert.equal(chip.read(CMD), 2);
    assert.notEqual(chip.bits(STATUS, 3, 0), 1);
    chip.advance(2);
    assert.deepEqual([chip.read(CMD), chip.bits(STATUS, 3, 0)], [0, 1]);
  });

  it('reports a burn pulse that does not suit the APB frequency', () => {
    const chip = new Bench();
    chip.write(at(0x1f0), 0xc80101);
    assert.deepEqual(chip.burn(0, [0, 0, 1 << 16]).findings, ['efuse-burn-timing']);
  });

  it('interrupts at the end of a burn and of a read', () => {
    const chip = new Bench().burn(0, []);
    assert.deepEqual([chip.read(INT_RAW), chip.isAsserted(EFUSE_INTERRUPT)], [2, false]);
    chip.write(INT_ENA, 3);
    assert.ok(chip.isAsserted(EFUSE_INTERRUPT));
    chip.write(INT_CLR, 2);
    assert.ok(!chip.isAsserted(EFUSE_INTERRUPT));
    assert.deepEqual([chip.reload().read(INT_RAW), chip.isAsserted(EFUSE_INTERRUPT)], [1, true]);
  });

  it('protects a group of BLOCK0 from the next read on, and burns the rest', () => {
    const chip = new Bench()
      .burn(0, [1 << 3, 0, 1 << 4])
      .burn(0, [0, 0, 1 << 5])
      .reload();
    assert.deepEqual([chip.read(REPEAT_DATA1), chip.findings], [3 << 4, []]);
    chip.burn(0, [0, 1 << 14, 1 << 16]).reload();
    assert.deepEqual([chip.words(REPEAT_DATA0, 2), chip.findings], [[1 << 14, 3 << 4], ['efuse-write-protected']]);
  });

  for (let block = 3; block <= 10; block++) {
    const address = USR_DATA + 32 * (block - 3);
    it(`burns BLOCK${block} unless bit ${19 + block} of WR_DIS is set`, () => {
      const chip = new Bench({ efuses: { WR_DIS: 0x3ff00000 ^ (1 << (19 + block)) } });
      assert.deepEqual(chip.burn(block, wordsOf(DATA, CHECK)).reload().words(address), wordsOf(DATA));
      assert.deepEqual([chip.words(RS_ERR0, 2), chip.findings], [[0, 0], []]);
      const locked = new Bench({ efuses: { WR_DIS: 1 << (19 + block) } });
      assert.deepEqual(locked.burn(block, wordsOf(DATA, CHECK)).reload().words(address), new Array(8).fill(0));
      assert.deepEqual(locked.findings, ['efuse-write-protected']);
    });
  }

  it('reads a block as zeros once its bit of RD_DIS is loaded', () => {
    const chip = new Bench().burn(4, wordsOf(DATA, CHECK)).burn(9, wordsOf(DATA, CHECK)).reload();
    assert.deepEqual(chip.burn(0, [0, 1 << 5]).words(KEY5), wordsOf(DATA));
    assert.deepEqual(chip.reload().words(KEY5), new Array(8).fill(0));
    assert.deepEqual(chip.words(KEY0), wordsOf(DATA));
  });

  it('corrects and counts up to five bad bytes, and fails beyond', () => {
    const damaged = (count: number) => DATA.map((byte, n) => (n < count ? byte ^ 0x80 : byte));
    const chip = new Bench()
      .burn(3, wordsOf(damaged(5), CHECK))
      .burn(9, wordsOf(damaged(7), CHECK))
      .reload();
    assert.deepEqual([chip.words(USR_DATA), chip.words(KEY5)], [wordsOf(DATA), wordsOf(damaged(7))]);
    assert.deepEqual(chip.words(RS_ERR0, 2), [5 << 8, 1 << 3]);
  });

  it('spoils a block that is burned twice', () => {
    const other = new Uint8Array(32).fill(0x40);
    const chip = new Bench()
      .burn(3, wordsOf(DATA, CHECK))
      .burn(3, wordsOf(other, checkBytes(other)))
      .reload();
    assert.deepEqual([chip.bits(RS_ERR0, 11), chip.findings], [1, ['efuse-coding-error']]);
  });

  it('ignores words that a block does not have, and blocks that do not exist', () => {
    const chip = new Bench().burn(1, [0, 0, 0, 0, 0, 0, -1, -1]).burn(0, [0, 0, 0, 0, 0, 0xff000000, -1, -1, -1]);
    chip.burn(15, new Array(11).fill(-1)).reload();
    assert.deepEqual([chip.words(WR_DIS, 102), chip.findings], [new Bench().words(WR_DIS, 102), []]);
  });

  it('reloads in a core reset but not in a CPU reset, and a snapshot undoes a burn', () => {
    const chip = new Bench();
    const blank = chip.machine.save();
    chip.burn(0, [0, 0, 1 << 16]).setBits(0x3f408000, 1 << 5);
    chip.advance(10);
    assert.equal(chip.read(REPEAT_DATA1), 0);
    chip.setBits(0x3f408000, 1 << 31);
    chip.advance(10);
    assert.equal(chip.read(REPEAT_DATA1), 1 << 16);
    chip.machine.restore(blank);
    assert.equal(chip.reload().read(REPEAT_DATA1), 0);
  });

  it("doubles the RTC watchdog's first time-out for each step of WDT_DELAY_SEL, from power-on", () => {
    const [short, long] = [0, 2].map((WDT_DELAY_SEL) => {
      const chip = new BenchChip({ asReset: true, efuses: { WDT_DELAY_SEL } });
      chip.write(0x3f41f064, 0x50d83aa1);
      chip.write(0x3f41f048, 0);
      chip.setBits(0x3f4080b0, 1 << 31);
      chip.machine.onReset(() => chip.machine.cpu.requestStop());
      chip.advance(60e6);
      return chip.machine.now;
    });
    assert.equal((long / short).toFixed(2), '4.00');
  });
});

describe('RS(44, 32)', () => {
  it('gives the same check bytes as reedsolo', () => assert.deepEqual(Buffer.from(checkBytes(DATA)), CHECK));

  it('corrects any five bytes, check bytes included', () => {
    const errors = fc.uniqueArray(fc.tuple(fc.nat(43), fc.integer({ min: 1, max: 255 })), {
      maxLength: 5,
      selector: ([place]) => place,
    });
    assertProperty(
      fc.property(fc.uint8Array({ minLength: 32, maxLength: 32 }), errors, (data, flips) => {
        const word = Uint8Array.of(...data, ...checkBytes(data));
        const damaged = word.slice();
        for (const [place, bits] of flips) damaged[place] ^= bits;
        assert.deepEqual(correct(damaged), { word, errors: flips.length });
      }),
    );
  });
});
