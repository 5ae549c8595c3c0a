import assert from 'node:assert/strict';
import fc from 'fast-check';
import { resolveClocks } from '../../../emulator/config/clock-plan';
import { parseHz, solveApll, solveLedc, solveTimer, solveUart } from '../../../emulator/config/clock-solvers';
import type { ClockPlan } from '../../../emulator/config/clocks';
import { fromSeconds } from '../../../emulator/core/time';
import { nextEdge } from '../../../emulator/core/waveform';
import { PinBench, outSelectOf } from '../../support/pin-bench';
import { assertProperty } from '../../support/properties';

const [SYSTEM, RTC_CNTL, SYSCON, TIMG0, LEDC, UART1] = [
  0x3f4c0000, 0x3f408000, 0x3f426000, 0x3f41f000, 0x3f419000, 0x60010000,
];
const PAD = 5;

function assertNear(actual: number, expected: number, tolerance: number) {
  assert.ok(Math.abs(actual / expected - 1) <= tolerance, `${actual} is not ${expected}`);
}

/** A chip whose clocks are set as firmware would set them for this plan. */
function chipWith(plan: ClockPlan) {
  const chip = new PinBench();
  const clocks = resolveClocks(plan);
  if (clocks.apll) {
    const { odiv, sdm2, sdm1, sdm0 } = clocks.apll;
    for (const [register, byte] of Object.entries({ 4: odiv, 7: sdm2, 8: sdm1, 9: sdm0 }))
      chip.write(0x6000e004, (1 << 24) | (byte << 16) | (Number(register) << 8) | 0x6d);
    chip.clearBits(RTC_CNTL + 0x34, 1 << 23);
  }
  const slow = { rc: 0, xtal32k: 1, osc32k: 1, 'rtc8m-d256': 2 }[clocks.slowSource];
  const kept = chip.bits(RTC_CNTL + 0x74) & ~0xe0007000;
  chip.write(
    RTC_CNTL + 0x74,
    kept | (slow << 30) | (+(clocks.fastSource === 'rtc8m') << 29) | ((clocks.fastDivider - 1) << 12) | (1 << 10),
  );
  chip.write(RTC_CNTL + 0x78, (clocks.slowDivider - 1) << 23);
  if (slow === 1) chip.setBits(RTC_CNTL + 0x60, 1 << 16);
  chip.write(SYSCON + 0x04, (1 << 16) | ((clocks.refTickDivider - 1) * 0x101));
  chip.write(SYSTEM + 0x18, (+(clocks.pllHz === 480e6) << 2) | clocks.periodSelect);
  chip.write(
    SYSTEM + 0x8c,
    (['xtal', 'pll', 'rtc8m', 'apll'].indexOf(clocks.cpuSource) << 10) | (clocks.preDivider - 1),
  );
  chip.setBits(SYSTEM + 0x40, 1 << 11);
  return { chip, clocks };
}

/** Ticks a second of timer 0, over a tenth of a second. */
function timerHz(chip: PinBench, divider: number, usesCrystal = false) {
  const start = chip.machine.now;
  chip.write(TIMG0, (3 << 30) | (divider << 13) | (+usesCrystal << 9));
  chip.advance(100_000);
  chip.write(TIMG0 + 0x0c, 1 << 31);
  return (chip.read(TIMG0 + 0x04) * fromSeconds(1)) / (chip.machine.now - start);
}

/** The seconds from an edge on the pad to the one that is `count` edges later. */
function secondsOver(chip: PinBench, count: number) {
  const { waveform } = chip.machine.board.net(PAD).wire;
  const first = nextEdge(waveform, chip.machine.now);
  let last = first;
  for (let edge = 0; edge < count; edge++) last = nextEdge(waveform, last);
  return (last - first) / fromSeconds(1);
}

const PLL_80: ClockPlan = { cpu: { source: 'pll', mhz: 80 } };

describe('clock solvers', () => {
  it('give the answers that are known', () => {
    // 80 MHz / 115200 is 694.44, and 694 is also CLKDIV's value at reset.
    assert.deepEqual([solveUart(80e6, 115200).clkdiv, solveUart(80e6, 115200).clkdivFrag], [694, 7]);
    // 80 MHz holds 16000 counts at 5 kHz, and 8000 at 10 kHz.
    assert.deepEqual(
      [5000, 10_000, 40e6].map((hz) => solveLedc(80e6, hz).dutyRes),
      [13, 12, 1],
    );
    assert.deepEqual(solveLedc(80e6, 5000), { dutyRes: 13, clkDiv: 500, hz: 5000, error: 0 });
    assert.deepEqual(solveTimer(80e6, 1e6), { prescaler: 80, divider: 80, hz: 1e6, error: 0 });
    assert.deepEqual([solveTimer(80e6, 1).divider, solveTimer(80e6, 1e9).divider], [0, 2]);
    assert.deepEqual(solveApll(100e6), { sdm0: 0, sdm1: 0, sdm2: 6, odiv: 0, hz: 100e6, error: 0 });
  });

  it('keep the audio PLL where it locks, and within a step of the target', () => {
    assertProperty(
      fc.property(fc.integer({ min: 1, max: 200e6 }), (target) => {
        const { sdm0, sdm1, sdm2, odiv } = solveApll(target);
        const oscillator = 40e6 * (4 + sdm2 + sdm1 / 256 + sdm0 / 65536);
        assert.ok(oscillator >= 350e6 && oscillator <= 500e6 && sdm2 < 64 && odiv < 32);
        // Between 500 / 6 and 350 / 4 MHz there is no setting.
        const isReachable = target > 5.31e6 && target <= 125e6 && (target < 83.3e6 || target >= 87.5e6);
        if (isReachable) assertNear(oscillator / (2 * (odiv + 2)), target, 1e-6);
      }),
    );
  });

  it('read frequencies as people write them', () => {
    const read = ['115200', '115,200', '5k', '1.5 MHz', '2mhz', '1e6', '9600 baud'].map(parseHz);
    assert.deepEqual(read, [115200, 115200, 5000, 1.5e6, 2e6, 1e6, 9600]);
    for (const text of ['', '0', '-1', 'fast', '5m', '5 mHz', '12,288 MHz', '1e999'])
      assert.equal(parseHz(text), undefined, text);
  });

  describe('agree with the emulator', () => {
    const plans: [ClockPlan, cpuHz: number, apbHz: number][] = [
      [{}, 20e6, 20e6],
      [{ cpu: { source: 'pll', mhz: 240 }, slow: { source: 'rc', divider: 3 } }, 240e6, 80e6],
      [{ cpu: { source: 'pll', mhz: 160 }, pll: { mhz: 320 }, slow: { source: 'xtal32k' } }, 160e6, 80e6],
      [
        { cpu: { source: 'xtal', mhz: 13.33 }, refTick: { divider: 7 }, fast: { source: 'rtc8m', divider: 5 } },
        40e6 / 3,
        40e6 / 3,
      ],
      [{ cpu: { source: 'rtc8m', mhz: 4.25 }, slow: { source: 'rtc8m-d256' } }, 4.25e6, 4.25e6],
      [{ cpu: { source: 'apll', mhz: 12.288 } }, 12.288e6, 6.144e6],
      [{ cpu: { source: 'apll', mhz: 22.5792 }, apll: { mhz: 45.1584 } }, 22.5792e6, 11.2896e6],
    ];
    for (const [plan, cpuHz, apbHz] of plans) {
      it(`on every clock of ${JSON.stringify(plan)}`, () => {
        const { chip, clocks } = chipWith(plan);
        assertNear(clocks.hz.cpu, cpuHz, 1e-6);
        assertNear(clocks.hz.apb, apbHz, 1e-6);
        for (const [name, hz] of Object.entries(clocks.hz))
          assertNear(chip.machine.clocks[name as 'cpu'].hz, hz, 1e-12);
        assertNear(timerHz(chip, 2), clocks.hz.apb / 2, 1e-5);
        assert.ok(!chip.findings.includes('apll-out-of-range'));
      });
    }

    it('on the rate at which a timer counts', () => {
      for (const [tickHz, usesCrystal] of [
        [1e6, false],
        [3e6, true],
        [44_100, false],
        [100, false],
      ] as const) {
        const { divider, hz } = solveTimer(usesCrystal ? 40e6 : 80e6, tickHz);
        assert.ok(Math.abs(timerHz(chipWith(PLL_80).chip, divider, usesCrystal) - hz) <= 10, `${tickHz} Hz`);
      }
    });

    it('on the width of the bits that a UART sends', () => {
      for (const [baud, usesApb] of [
        [115200, true],
        [921600, true],
        [300, true],
        [9600, false],
      ] as const) {
        const { chip, clocks } = chipWith(PLL_80);
        const sourceHz = usesApb ? clocks.hz.apb : clocks.hz.refTick;
        const { clkdiv, clkdivFrag, hz } = solveUart(sourceHz, baud);
        chip.makeOutput(PAD, 1);
        chip.write(outSelectOf(PAD), 17);
        if (!usesApb) chip.clearBits(UART1 + 0x20, 1 << 27);
        chip.write(UART1 + 0x14, (clkdivFrag << 20) | clkdiv);
        chip.write(UART1, 0x55);
        chip.advance(0.5e6 / baud);
        // 0x55 has an edge after every bit. Edges fall on whole cycles of the clock.
        assert.ok(Math.abs(secondsOver(chip, 8) - 8 / hz) <= 1 / sourceHz, `${baud} baud`);
      }
    });

    it('on the period of a PWM', () => {
      for (const [target, select] of [
        [5000, 1],
        [38_000, 1],
        [50, 3],
        [440, 2],
        [1_234_567, 1],
      ]) {
        const { chip } = chipWith(PLL_80);
        const { dutyRes, clkDiv, hz } = solveLedc([0, 80e6, 8.5e6, 40e6][select], target);
        chip.makeOutput(PAD, 0);
        chip.write(outSelectOf(PAD), 79);
        chip.write(LEDC + 0xd0, select);
        chip.write(LEDC + 0xa0, (1 << 25) | (clkDiv << 4) | dutyRes);
        chip.write(LEDC + 0x08, 2 ** (dutyRes + 3));
        chip.write(LEDC + 0x0c, 1 << 31);
        chip.write(LEDC, (1 << 4) | (1 << 2));
        chip.advance(3e6 / target);
        assertNear(256 / secondsOver(chip, 512), hz, 1e-7);
      }
    });
  });
});
