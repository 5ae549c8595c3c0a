import { formatHz } from '../../core/units';

/** A phrase, or nothing to say. */
export type Phrase = string | false | 0 | undefined;

export const sentence = (phrases: readonly Phrase[], otherwise = 'idle'): string =>
  phrases.filter(Boolean).join(', ') || otherwise;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const frequency = (hz: number): string => formatHz(hz, 4);

/** The numbers of the bits that are set, lowest first. */
export const bitsSet = (word: number): number[] =>
  Array.from({ length: 32 }, (_, bit) => bit).filter((bit) => (word >>> bit) & 1);
