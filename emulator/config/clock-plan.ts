/** What a plan for the clocks comes to: the dividers and coefficients that realise it, and every frequency. */
import * as rules from '../chip/clock-rules';
import { APLL_HZ, nearestDivider, solveApll, type ApllSolution } from './clock-solvers';
import { MAX_DIVIDERS, type ClockPlan, type FAST_SOURCES, type SLOW_SOURCES } from './clocks';

export type SlowSource = (typeof SLOW_SOURCES)[number];
export type FastSource = (typeof FAST_SOURCES)[number];

/** The dividers are what is divided by: their register fields hold one less. */
export interface ResolvedClocks extends rules.CpuClockChoice {
  /** What the CPU's source is divided by, whichever that is. */
  readonly cpuDivider: number;
  /** Undefined while the audio PLL is off. */
  readonly apll?: ApllSolution;
  /** Of the crystal, or of the 8 MHz oscillator while the CPU runs from that. */
  readonly refTickDivider: number;
  readonly slowSource: SlowSource;
  readonly slowDivider: number;
  readonly fastSource: FastSource;
  readonly fastDivider: number;
  readonly hz: Readonly<Record<'cpu' | 'apb' | 'refTick' | 'slow' | 'fast', number>>;
}

/** What the chip runs at after a reset, which stands in for a plan that has no `cpu`. */
const CPU_AT_RESET = { source: 'xtal', mhz: 20 } as const;

/** Without a plan of its own, the audio PLL runs at four times the CPU's frequency where it can, and else at twice. */
function apllTargetHz({ cpu, apll }: ClockPlan): number | undefined {
  if (apll) return apll.mhz * 1e6;
  if (cpu?.source !== 'apll') return undefined;
  return cpu.mhz * (cpu.mhz * 4e6 <= APLL_HZ.max ? 4e6 : 2e6);
}

/** The plan must have passed `clocksSchema`. */
export function resolveClocks(plan: ClockPlan = {}): ResolvedClocks {
  const { source: cpuSource, mhz } = plan.cpu ?? CPU_AT_RESET;
  const apllTarget = apllTargetHz(plan);
  const apll = apllTarget === undefined ? undefined : solveApll(apllTarget);
  const pllHz = (plan.pll?.mhz ?? 480) * 1e6;
  const sourceHz = { xtal: rules.XTAL_HZ, pll: pllHz, rtc8m: rules.RTC8M_HZ, apll: apll?.hz ?? 0 }[cpuSource];
  const isPreDivided = cpuSource === 'xtal' || cpuSource === 'rtc8m';
  const choice = {
    cpuSource,
    pllHz,
    preDivider: isPreDivided ? nearestDivider(sourceHz, mhz * 1e6, 1, MAX_DIVIDERS.cpu) : 1,
    periodSelect: cpuSource === 'pll' ? mhz / 80 - 1 : Number(cpuSource === 'apll' && sourceHz < mhz * 3e6),
  };
  const dividers = rules.cpuDividers(choice);
  const refTickDivider = plan.refTick?.divider ?? (cpuSource === 'rtc8m' ? 8 : 40);
  const { source: slowSource = 'rc', divider: slowDivider = 1 } = plan.slow ?? {};
  const { source: fastSource = 'xtal-d4', divider: fastDivider = 1 } = plan.fast ?? {};
  const slowHz = {
    rc: rules.RTC_SLOW_RC_HZ / slowDivider,
    xtal32k: rules.XTAL32K_HZ,
    osc32k: rules.XTAL32K_HZ,
    'rtc8m-d256': rules.RTC8M_HZ / 256,
  };
  const hz = {
    cpu: sourceHz / dividers.cpu,
    apb: sourceHz / dividers.apb,
    refTick: (cpuSource === 'rtc8m' ? rules.RTC8M_HZ : rules.XTAL_HZ) / refTickDivider,
    slow: slowHz[slowSource],
    fast: fastSource === 'rtc8m' ? rules.RTC8M_HZ / fastDivider : rules.XTAL_HZ / 4,
  };
  return {
    ...choice,
    cpuDivider: dividers.cpu,
    apll,
    refTickDivider,
    slowSource,
    slowDivider,
    fastSource,
    fastDivider,
    hz,
  };
}
