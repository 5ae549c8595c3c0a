import * as z from 'zod';
import { CPU_SOURCES, RTC8M_HZ, XTAL_HZ, type CpuSource } from '../chip/clock-rules';
import { choice, integer, numberBetween } from './values';

/** `osc32k` is a 32 kHz signal from outside, on the crystal's XTAL_32K_P pin. */
export const SLOW_SOURCES = ['rc', 'xtal32k', 'osc32k', 'rtc8m-d256'] as const;
export const FAST_SOURCES = ['xtal-d4', 'rtc8m'] as const;
export const MAX_DIVIDERS = { cpu: 1024, slow: 256, fast: 8, refTick: 256 } as const;

const PLL_MHZ = [80, 160, 240];
/** The manual has the APLL give 16 to 128 MHz, and the CPU takes a half or a quarter. */
export const CPU_FROM_APLL_MHZ = { min: 4, max: 64 };
/** 13.33 may stand for 40 / 3. */
const TOLERANCE = 0.001;

function frequencyProblem(source: CpuSource, mhz: number): string | undefined {
  if (source === 'pll')
    return PLL_MHZ.includes(mhz) ? undefined : `The PLL cannot give ${mhz} MHz. Choose 80, 160 or 240.`;
  if (source === 'apll') {
    const { min, max } = CPU_FROM_APLL_MHZ;
    return mhz >= min && mhz <= max ? undefined : `The APLL cannot give ${mhz} MHz. Choose from ${min} to ${max}.`;
  }
  const sourceMhz = (source === 'xtal' ? XTAL_HZ : RTC8M_HZ) / 1e6;
  const nearest = sourceMhz / Math.min(MAX_DIVIDERS.cpu, Math.max(1, Math.round(sourceMhz / mhz)));
  if (Math.abs(nearest / mhz - 1) <= TOLERANCE) return undefined;
  return `"${source}" gives ${sourceMhz} MHz divided by a whole number, not ${mhz} MHz. The nearest is ${Number(nearest.toPrecision(5))}.`;
}

const cpuSchema = z
  .strictObject({
    source: choice(CPU_SOURCES).describe('The crystal, the PLL, the 8 MHz RC oscillator or the audio PLL'),
    mhz: numberBetween(0.001, 1000).describe('The frequency of the CPU'),
  })
  .superRefine(({ source, mhz }, context) => {
    const message = frequencyProblem(source, mhz);
    if (message !== undefined) context.addIssue({ code: 'custom', path: ['mhz'], message });
  });

/** An RTC clock, of whose sources only one has a divider. */
function rtcClock<const T extends readonly string[]>(
  sources: T,
  divided: T[number],
  maxDivider: number,
): z.ZodType<{ source: T[number]; divider?: number }> {
  const divider = integer(1, maxDivider).optional().describe(`For "${divided}" only; 1 by default`);
  const source: z.ZodType<string> = choice(sources);
  return z.strictObject({ source, divider }).superRefine((clock, context) => {
    if (clock.divider === undefined || clock.source === divided) return;
    context.addIssue({ code: 'custom', path: ['divider'], message: `Only "${divided}" has a divider. Remove this.` });
  });
}

const sectionSchema = z.strictObject({
  cpu: cpuSchema.optional().describe('CPU_CLK, from which APB_CLK follows'),
  pll: z
    .strictObject({ mhz: choice([320, 480]) })
    .optional()
    .describe('The PLL; 480 MHz by default'),
  apll: z
    .strictObject({ mhz: numberBetween(5.304, 125) })
    .optional()
    .describe('The audio PLL; off by default, unless the CPU runs from it'),
  refTick: z
    .strictObject({ divider: integer(1, MAX_DIVIDERS.refTick) })
    .optional()
    .describe('REF_TICK; by default the crystal divided by 40, or by 8 when the CPU runs from "rtc8m"'),
  slow: rtcClock(SLOW_SOURCES, 'rc', MAX_DIVIDERS.slow).optional().describe('The RTC slow clock; "rc" by default'),
  fast: rtcClock(FAST_SOURCES, 'rtc8m', MAX_DIVIDERS.fast)
    .optional()
    .describe('The RTC fast clock; "xtal-d4" by default'),
});

export type ClockPlan = z.output<typeof sectionSchema>;

/** Why the CPU's frequency cannot come from its PLL as that is planned, if it cannot. */
function mismatch({ cpu, pll, apll }: ClockPlan): string | undefined {
  if (cpu?.source === 'pll' && cpu.mhz === 240 && pll?.mhz === 320)
    return 'The PLL cannot give 240 MHz while it runs at 320 MHz. Choose 80 or 160, or set the PLL to 480.';
  if (cpu?.source !== 'apll' || !apll) return undefined;
  if ([2, 4].some((divider) => Math.abs(apll.mhz / divider / cpu.mhz - 1) <= TOLERANCE)) return undefined;
  return `The CPU takes a half or a quarter of the APLL's ${apll.mhz} MHz. Choose ${apll.mhz / 2} or ${apll.mhz / 4}.`;
}

export const clocksSchema = sectionSchema.superRefine(
  (plan, context) => {
    const message = mismatch(plan);
    if (message !== undefined) context.addIssue({ code: 'custom', path: ['cpu', 'mhz'], message });
  },
  { when: ({ issues }) => issues.length === 0 },
);
