/** The kinds of value that esp32s2.json and scenarios share. Each takes the spellings that people use. */
import * as z from 'zod';
import { describeMissingPad, padFacts } from '../chip/pads';
import { quote } from './diagnostics';

/** 4, "4", "gpio4", "IO4" or "GPIO_NUM_4". The pad may not exist. */
export function parsePin(value: unknown): number | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const digits = /^(?:(?:gp)?io(?:_num)?[ _]?)?(\d{1,4})$/i.exec(String(value).trim())?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Why `value` is not a pin, if it is not. */
export function pinProblem(value: unknown): string | undefined {
  const number = parsePin(value);
  if (number === undefined) return `${quote(value)} is not a pin. Write it like "GPIO4".`;
  return padFacts(number) ? undefined : describeMissingPad(number);
}

const numberOrText = (wanted: string): z.ZodType<number | string, number | string> =>
  z.union([z.number(), z.string()], { error: `Give ${wanted}.` });

export const pin = numberOrText('a pin, such as "GPIO4"').transform((value, context) => {
  const problem = pinProblem(value);
  if (problem !== undefined) context.addIssue({ code: 'custom', message: problem, params: { code: 'missing-pad' } });
  return parsePin(value) ?? z.NEVER;
});

/** JSON has no hexadecimal numbers, so "0x3C" is taken too. */
export function parseInteger(value: number | string): number | undefined {
  return /^(?:\d+|0x[\da-f]+|0b[01]+)$/i.test(String(value).trim()) ? Number(value) : undefined;
}

export function integer(
  min: number,
  max: number,
  wanted = `a whole number from ${min} to ${max}`,
): z.ZodType<number, number | string> {
  return numberOrText(wanted).transform((value, context) => {
    const number = parseInteger(value);
    if (number !== undefined && number >= min && number <= max) return number;
    context.addIssue({ code: 'custom', message: `Give ${wanted}.` });
    return z.NEVER;
  });
}

export function numberBetween(min: number, max: number): z.ZodType<number> {
  const error = `Give a number from ${min} to ${max}.`;
  const fromText = (value: unknown): unknown => (typeof value === 'string' && /\d/.test(value) ? Number(value) : value);
  return z.preprocess(fromText, z.number({ error }).min(min, { error }).max(max, { error }));
}

/** One of a few words or numbers, in any case of letters. */
export function choice<const T extends readonly (string | number)[]>(choices: T): z.ZodType<T[number]> {
  const fold = (value: unknown): string => String(value).trim().toLowerCase();
  const canonical = (value: unknown): unknown =>
    typeof value === 'object' ? value : (choices.find((each) => fold(each) === fold(value)) ?? value);
  return z.preprocess(canonical, z.literal(choices));
}

export const level = choice([0, 1]);
