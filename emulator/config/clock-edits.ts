/** What the Clock wizard's actions do to the file. Each also changes what depends on it, so that the plan stays legal. */
import { RTC8M_HZ, XTAL_HZ, type CpuSource } from '../chip/clock-rules';
import { resolveClocks, type FastSource, type SlowSource } from './clock-plan';
import { CPU_FROM_APLL_MHZ, type ClockPlan } from './clocks';
import type { ConfigEdit, Json } from './edit';

const USUAL_APLL_MHZ = 80;

/** Key by key, to leave alone any that are unknown. */
const set = (clock: keyof ClockPlan, values: Record<string, Json | undefined>): ConfigEdit[] =>
  Object.entries(values).map(([key, value]) => ({ path: ['clocks', clock, key], value }));

const rounded = (mhz: number): number => Number(mhz.toPrecision(9));
const apllMhz = (plan: ClockPlan): number =>
  plan.apll?.mhz ?? rounded((resolveClocks(plan).apll?.hz ?? USUAL_APLL_MHZ * 1e6) / 1e6);

export const clearClock = (clock: keyof ClockPlan): ConfigEdit[] => [{ path: ['clocks', clock] }];

/** For the two PLLs, whose dividers are few. */
export function cpuChoicesMhz(plan: ClockPlan, source: 'pll' | 'apll'): number[] {
  if (source === 'pll') return plan.pll?.mhz === 320 ? [160, 80] : [240, 160, 80];
  return [2, 4].map((divider) => rounded(apllMhz(plan) / divider)).filter((mhz) => mhz >= CPU_FROM_APLL_MHZ.min);
}

/** A new source starts at its fastest. */
export function setCpu(plan: ClockPlan, source: CpuSource, mhz?: number): ConfigEdit[] {
  if (mhz === undefined && plan.cpu?.source === source) return [];
  if (source === 'xtal' || source === 'rtc8m') return setCpuDivider(source, 1);
  if (source === 'pll') return set('cpu', { source, mhz: mhz ?? cpuChoicesMhz(plan, source)[0] });
  const apll = apllMhz(plan);
  return [...set('cpu', { source, mhz: mhz ?? rounded(apll / 2) }), ...set('apll', { mhz: apll })];
}

export function setCpuDivider(source: 'xtal' | 'rtc8m', divider: number): ConfigEdit[] {
  const mhz = (source === 'xtal' ? XTAL_HZ : RTC8M_HZ) / 1e6 / divider;
  return set('cpu', { source, mhz: Number(mhz.toPrecision(6)) });
}

export function setPll({ cpu }: ClockPlan, mhz: 320 | 480): ConfigEdit[] {
  const isTooFast = cpu?.source === 'pll' && cpu.mhz === 240 && mhz === 320;
  return [...set('pll', { mhz }), ...(isTooFast ? set('cpu', { mhz: 160 }) : [])];
}

/** A CPU that runs from it keeps its divider, where that stays legal. */
export function setApll(plan: ClockPlan, mhz: number): ConfigEdit[] {
  if (plan.cpu?.source !== 'apll') return set('apll', { mhz });
  const kept = mhz / resolveClocks(plan).cpuDivider;
  return [...set('apll', { mhz }), ...set('cpu', { mhz: rounded(kept >= CPU_FROM_APLL_MHZ.min ? kept : mhz / 2) })];
}

export const setRefTick = (divider: number): ConfigEdit[] => set('refTick', { divider });

export const setRtcClock = (clock: 'slow' | 'fast', source: SlowSource | FastSource, divider = 1): ConfigEdit[] =>
  set(clock, { source, divider: divider === 1 ? undefined : divider });
