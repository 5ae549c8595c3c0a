function scaled(value: number, units: readonly (readonly [name: string, size: number])[], digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  const [name, size] = units.find((unit) => Math.abs(rounded) >= unit[1]) ?? units[units.length - 1];
  return `${Number((value / size).toPrecision(digits))} ${name}`;
}

const HERTZ = [
  ['MHz', 1e6],
  ['kHz', 1e3],
  ['Hz', 1],
] as const;
const SECONDS = [
  ['s', 1],
  ['ms', 1e-3],
  ['µs', 1e-6],
  ['ns', 1e-9],
] as const;

export const formatHz = (hz: number, digits = 5): string => scaled(hz, HERTZ, digits);

export const formatSeconds = (seconds: number, digits = 4): string =>
  seconds === 0 ? '0 s' : scaled(seconds, SECONDS, digits);

/** `share` is from 0 to 1. */
export const formatPercent = (share: number): string =>
  share > 0 && share < 0.0005 ? '<0.1%' : `${Number((share * 100).toFixed(1))}%`;
