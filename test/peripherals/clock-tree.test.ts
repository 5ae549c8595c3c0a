import assert from 'node:assert/strict';
import { BenchChip } from '../support/bench-chip';

const [CPU_PER_CONF, SYSCLK_CONF, TICK_CONF] = [0x3f4c0018, 0x3f4c008c, 0x3f426004];
const [ANA_CONF, EXT_XTL_CONF, CLK_CONF] = [0x3f408034, 0x3f408060, 0x3f408074];

describe('The clock tree', () => {
  let chip: BenchChip;
  beforeEach(() => void (chip = new BenchChip()));

  const hertz = (...names: ('cpu' | 'apb' | 'refTick' | 'apll' | 'slow' | 'fast')[]) =>
    names.map((name) => Math.round(chip.machine.clocks[name].hz));
  const analog = (block: number, register: number, value?: number) => {
    chip.write(0x6000e004, block | (register << 8) | (value === undefined ? 0 : (value << 16) | (1 << 24)));
    assert.equal(chip.bits(0x6000e004, 25), 0);
    return chip.bits(0x6000e004, 23, 16);
  };
  function startApll(sdm2: number, sdm1: number, sdm0: number, odiv: number) {
    chip.write(ANA_CONF, 1 << 24);
    [sdm2, sdm1, sdm0].forEach((value, index) => analog(0x6d, 7 + index, value));
    analog(0x6d, 4, odiv);
  }

  it('starts on half the crystal', () => {
    chip = new BenchChip({ asReset: true });
    assert.deepEqual([...hertz('cpu', 'apb', 'refTick'), chip.bits(SYSCLK_CONF, 18, 12)], [20e6, 20e6, 1e6, 40]);
  });

  for (const [source, divider, pll480, period, cpu, apb, refTick] of [
    [0, 1, 0, 0, 40e6, 40e6, 1e6],
    [0, 1000, 0, 0, 40e3, 40e3, 1e6],
    [1, 1, 1, 0, 80e6, 80e6, 1e6],
    [1, 1, 1, 1, 160e6, 80e6, 1e6],
    [1, 7, 1, 2, 240e6, 80e6, 1e6],
    [1, 1, 0, 0, 80e6, 80e6, 1e6],
    [1, 1, 0, 1, 160e6, 80e6, 1e6],
    [2, 2, 0, 0, 4.25e6, 4.25e6, 8.5e6 / 8],
    [3, 1, 0, 0, 25e6, 12.5e6, 1e6],
    [3, 1, 0, 1, 50e6, 25e6, 1e6],
  ]) {
    it(`runs the CPU at ${cpu / 1e6} MHz from source ${source} (${divider}, ${pll480}, ${period})`, () => {
      startApll(6, 0, 0, 0);
      chip.write(CPU_PER_CONF, (pll480 << 2) | period);
      chip.write(SYSCLK_CONF, (source << 10) | (divider - 1));
      assert.deepEqual(hertz('cpu', 'apb', 'refTick'), [cpu, apb, refTick]);
      const { registers } = chip.machine.cpu.core;
      const before = registers.ccount;
      chip.advance(1000);
      assert.ok(Math.abs(registers.ccount - before - cpu / 1000) <= 1);
      assert.deepEqual(chip.findings, []);
    });
  }

  it('divides REF_TICK by the register for the present source', () => {
    chip.write(TICK_CONF, (1 << 16) | (16 << 8) | 19);
    assert.deepEqual(hertz('refTick'), [2e6]);
    chip.write(SYSCLK_CONF, 2 << 10);
    assert.deepEqual(hertz('refTick'), [0.5e6]);
    chip.clearBits(TICK_CONF, 1 << 16);
    assert.deepEqual(hertz('refTick'), [0]);
  });

  it('follows the audio PLL formula, and powering down wins', () => {
    startApll(5, 128, 64, 3);
    // 40 MHz * (4 + 5 + 1/2 + 1/1024) / 10
    assert.deepEqual(hertz('apll'), [38_003_906]);
    chip.setBits(ANA_CONF, 1 << 23);
    assert.deepEqual(hertz('apll'), [0]);
  });

  it('reports an audio PLL that is used outside 350 to 500 MHz', () => {
    startApll(9, 0, 0, 3);
    chip.write(SYSCLK_CONF, 3 << 10);
    assert.deepEqual(chip.findings, ['apll-out-of-range']);
  });

  it('stops the CPU on a source that is off', () => {
    chip.write(SYSCLK_CONF, 3 << 10);
    chip.advance(10);
    assert.deepEqual([chip.machine.instructions, chip.findings], [0, ['cpu-clock-stopped']]);
  });

  it("wants the crystal's divider to pass through 1 on its way to or from 2", () => {
    for (const divider of [1, 2, 1, 4, 8, 1, 2]) chip.write(SYSCLK_CONF, divider - 1);
    assert.deepEqual(chip.findings, []);
    chip.write(SYSCLK_CONF, 3);
    assert.deepEqual(chip.findings, ['cpu-divider-step']);
  });

  it('selects the slow and fast RTC clocks', () => {
    assert.deepEqual(hertz('slow', 'fast'), [90e3, 10e6]);
    chip.setBits(EXT_XTL_CONF, 1 << 16);
    chip.write(CLK_CONF, (1 << 30) | (1 << 29));
    assert.deepEqual(hertz('slow', 'fast'), [32768, 8.5e6]);
    chip.write(CLK_CONF, 2 << 30);
    assert.deepEqual(hertz('slow'), [33203]);
  });

  it('counts RTC time on the slow clock, through a latch', () => {
    chip.advance(100_005);
    chip.write(0x3f40800c, 1 << 31);
    chip.advance(1000);
    assert.deepEqual([chip.read(0x3f408010), chip.read(0x3f408014)], [9000, 0]);
  });

  it('stores analog registers and shows calibrations as done', () => {
    analog(0x66, 2, 0x5a);
    assert.deepEqual(
      [analog(0x66, 2), analog(0x66, 8) & 15, analog(0x61, 3) & 9, analog(0x6d, 3) >> 7],
      [0x5a, 0, 9, 1],
    );
  });
});
