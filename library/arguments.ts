/** Callers may be plain JavaScript, and a NaN or a slip in a key would otherwise hang a run or pass unseen. */
import * as z from 'zod';
import { validate } from '../emulator/config/validate';
import { InputError } from '../emulator/core/errors';

/** Virtual time is exact for 108 days. */
const MAX_SECONDS = 100 * 24 * 60 * 60;

export function between({ min, max }: { min: number; max: number }): z.ZodNumber {
  const error = `Give a number from ${min} to ${max}.`;
  return z.number({ error }).min(min, { error }).max(max, { error });
}

export const wholeBetween = (min: number, max: number): z.ZodNumber =>
  between({ min, max }).refine(Number.isInteger, { error: 'Give a whole number.' });

export const duration = between({ min: 0, max: MAX_SECONDS });
export const period = between({ min: 1e-6, max: MAX_SECONDS });
export const path = z.string().min(1, { error: 'Give a path that is not empty.' });

/** Throws InputError, with the name of the argument. */
export function checked<T>(name: string, schema: z.ZodType<T>, given: unknown): T {
  const { success, data } = schema.safeParse(given);
  if (success) return data;
  const [problem] = validate(z.object({ [name]: schema }), { [name]: given }).problems;
  throw new InputError(`${problem.path.join('.')}: ${problem.message}`);
}
