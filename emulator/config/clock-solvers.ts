/** Register values for a wanted frequency, and the frequency that they really give. All in hertz. */
import { APLL_OSCILLATOR_HZ, apllHz, XTAL_HZ, type ApllCoefficients } from '../chip/clock-rules';

export interface Solution {
  readonly hz: number;
  /** As a fraction of the target: positive when too fast. */
  readonly error: number;
}

export interface HzRange {
  readonly min: number;
  readonly max: number;
}

const outcome = (hz: number, targetHz: number): Solution => ({ hz, error: hz / targetHz - 1 });
const clamp = (value: number, min: number, max: number): number => Math.min(max, Math.max(min, value));

/** The whole divider from `min` to `max` that comes nearest in frequency. */
export function nearestDivider(sourceHz: number, targetHz: number, min: number, max: number): number {
  const lower = clamp(Math.floor(sourceHz / targetHz), min, max);
  const miss = (divider: number): number => Math.abs(sourceHz / divider - targetHz);
  return lower < max && miss(lower + 1) < miss(lower) ? lower + 1 : lower;
}

const MAX_ODIV = 31;
/** The three coefficients are one multiplier, less 4, with 16 bits of fraction. */
const SDM_ONE = 2 ** 16;
const sdmFor = (oscillatorHz: number): number => Math.round((oscillatorHz / XTAL_HZ - 4) * SDM_ONE);

export const APLL_HZ: HzRange = { min: APLL_OSCILLATOR_HZ.min / (2 * (MAX_ODIV + 2)), max: APLL_OSCILLATOR_HZ.max / 4 };

export type ApllSolution = ApllCoefficients & Solution;

/** The nearest that the audio PLL comes while its oscillator stays where it locks. */
export function solveApll(targetHz: number): ApllSolution {
  const { min, max } = APLL_OSCILLATOR_HZ;
  const candidates = Array.from({ length: MAX_ODIV + 1 }, (_, odiv) => {
    const sdm = sdmFor(clamp(targetHz * 2 * (odiv + 2), min, max));
    const coefficients = { sdm0: sdm & 0xff, sdm1: (sdm >> 8) & 0xff, sdm2: sdm >> 16, odiv };
    return { ...coefficients, ...outcome(apllHz(coefficients), targetHz) };
  });
  return candidates.reduce((best, each) => (Math.abs(each.error) < Math.abs(best.error) ? each : best));
}

/** UART.CLKDIV holds 20 whole bits and sixteenths. */
const UART_SIXTEENTHS = { min: 16, max: 2 ** 24 - 1 };

export interface UartSolution extends Solution {
  readonly clkdiv: number;
  readonly clkdivFrag: number;
}

export function solveUart(sourceHz: number, baud: number): UartSolution {
  const sixteenths = nearestDivider(sourceHz * 16, baud, UART_SIXTEENTHS.min, UART_SIXTEENTHS.max);
  return { clkdiv: sixteenths >> 4, clkdivFrag: sixteenths & 15, ...outcome((sourceHz * 16) / sixteenths, baud) };
}

export const LEDC_MAX_BITS = 14;
/** LEDC.TIMERn_CONF.CLK_DIV holds 10 whole bits and 256ths. */
const LEDC_256THS = { min: 256, max: 2 ** 18 - 1 };

export interface LedcSolution extends Solution {
  readonly dutyRes: number;
  readonly clkDiv: number;
}

/** The most bits of duty that a frequency leaves, with a divider of at least 1. */
export function bestLedcResolution(sourceHz: number, targetHz: number): number {
  return clamp(Math.floor(Math.log2(sourceHz / targetHz)), 1, LEDC_MAX_BITS);
}

export function solveLedc(
  sourceHz: number,
  targetHz: number,
  dutyRes = bestLedcResolution(sourceHz, targetHz),
): LedcSolution {
  const undividedHz = (sourceHz * 256) / 2 ** dutyRes;
  const clkDiv = nearestDivider(undividedHz, targetHz, LEDC_256THS.min, LEDC_256THS.max);
  return { dutyRes, clkDiv, ...outcome(undividedHz / clkDiv, targetHz) };
}

/** The manual allows 1 too, but ESP-IDF does not. */
const PRESCALER = { min: 2, max: 65536 };

export interface TimerSolution extends Solution {
  readonly prescaler: number;
  /** TIMG.TnCONFIG.DIVIDER, in which 0 stands for 65536. */
  readonly divider: number;
}

export function solveTimer(sourceHz: number, tickHz: number): TimerSolution {
  const prescaler = nearestDivider(sourceHz, tickHz, PRESCALER.min, PRESCALER.max);
  return { prescaler, divider: prescaler % PRESCALER.max, ...outcome(sourceHz / prescaler, tickHz) };
}

/** `115200`, `115,200`, `5k` or `12.288 MHz`. A lone `m` could be milli or mega, so it is neither. */
export function parseHz(text: string): number | undefined {
  const plain = text.replace(/(?<=\d)[,_ ](?=\d{3}(?!\d))/g, '').trim();
  const [, number, prefix = ''] = /^(\d*\.?\d+(?:e-?\d+)?)\s*(k|m)?(?:hz|baud|bd)?$/i.exec(plain) ?? [];
  // With a prefix, 12,288 is more likely a decimal comma than thousands.
  if (/m$|mHz$/.test(plain) || (prefix !== '' && text.includes(','))) return undefined;
  const hz = Number(number) * ({ k: 1e3, m: 1e6 }[prefix.toLowerCase()] ?? 1);
  return hz > 0 && Number.isFinite(hz) ? hz : undefined;
}
