import * as z from 'zod';
import { CPU_SOURCES, RTC8M_HZ, XTAL_HZ, type CpuSource } from '../chip/clock-rules';
import { choice, numberBetween } from './values';

const PLL_MHZ = [80, 160, 240];
const MAX_PRE_DIVIDER = 1024;
/** The APLL gives 16 to 128 MHz, and the CPU takes a half or a quarter. */
const APLL_MHZ = { min: 4, max: 64 };
/** 13.33 may stand for 40 / 3. */
const TOLERANCE = 0.001;

function frequencyProblem(source: CpuSource, mhz: number): string | undefined {
  if (source === 'pll')
    return PLL_MHZ.includes(mhz) ? undefined : `The PLL cannot give ${mhz} MHz. Choose 80, 160 or 240.`;
  if (source === 'apll') {
    const { min, max } = APLL_MHZ;
    return mhz >= min && mhz <= max ? undefined : `The APLL cannot give ${mhz} MHz. Choose from ${min} to ${max}.`;
  }
  const sourceMhz = (source === 'xtal' ? XTAL_HZ : RTC8M_HZ) / 1e6;
  const nearest = sourceMhz / Math.min(MAX_PRE_DIVIDER, Math.max(1, Math.round(sourceMhz / mhz)));
  if (Math.abs(nearest / mhz - 1) <= TOLERANCE) return undefined;
  return `"${source}" gives ${sourceMhz} MHz divided by a whole number, not ${mhz} MHz. The nearest is ${Number(nearest.toPrecision(5))}.`;
}

const cpuSchema = z
  .strictObject({ source: choice(CPU_SOURCES), mhz: numberBetween(0.001, 1000) })
  .superRefine(({ source, mhz }, context) => {
    const message = frequencyProblem(source, mhz);
    if (message !== undefined) context.addIssue({ code: 'custom', path: ['mhz'], message });
  });

export const clocksSchema = z.strictObject({ cpu: cpuSchema.optional() });
