/** A phrase, or nothing to say. */
export type Phrase = string | false | 0 | undefined;

export const sentence = (phrases: readonly Phrase[], otherwise = 'idle'): string =>
  phrases.filter(Boolean).join(', ') || otherwise;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function scaled(value: number, units: readonly (readonly [number, string])[]): string {
  const rounded = Number(value.toPrecision(4));
  const [size, unit] = units.find(([size]) => rounded >= size) ?? units[units.length - 1];
  return `${Number((rounded / size).toPrecision(4))} ${unit}`;
}

export const frequency = (hz: number): string =>
  scaled(hz, [
    [1e6, 'MHz'],
    [1e3, 'kHz'],
    [1, 'Hz'],
  ]);

export const duration = (seconds: number): string =>
  scaled(seconds, [
    [1, 's'],
    [1e-3, 'ms'],
    [1e-6, 'µs'],
  ]);

/** The numbers of the bits that are set, lowest first. */
export const bitsSet = (word: number): number[] =>
  Array.from({ length: 32 }, (_, bit) => bit).filter((bit) => (word >>> bit) & 1);
