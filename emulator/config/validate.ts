/** Runs a zod schema, and words what it finds for the person who wrote the file. */
import * as z from 'zod';
import { LIMITS } from '../core/limits';
import { foremost, OTHER_ENCODING, quote, type Path, type Problem } from './diagnostics';
import { suggest } from './suggest';

const KINDS: Readonly<Record<string, string>> = {
  object: 'keys with values, in { }',
  record: 'keys with values, in { }',
  array: 'a list, in [ ]',
  string: 'a text, in quotes',
  number: 'a number',
  boolean: 'true or false',
};

/** More choices than this are too many to list. */
const MAX_LISTED = 16;

export function valueAt(data: unknown, path: Path): unknown {
  return path.reduce((value, key) => (value as Record<string | number, unknown> | undefined)?.[key], data);
}

/** "Did you mean…", or else the choices. */
export function offer(typed: unknown, choices: readonly unknown[]): Pick<Problem, 'message' | 'suggestion'> {
  const words = choices.filter((each) => typeof each === 'string');
  const suggestion = typeof typed === 'string' ? suggest(typed, words) : undefined;
  if (suggestion !== undefined) return { message: `Did you mean ${quote(suggestion)}?`, suggestion };
  if (choices.length > MAX_LISTED) return { message: 'Check its spelling.' };
  return { message: `Choose from ${choices.map(quote).join(', ')}.` };
}

function explain(issue: z.core.$ZodIssue, data: unknown, knownKeys: Map<string[], string[]>): Problem[] {
  const path = issue.path as Path;
  const value = valueAt(data, path);
  const key = path.findLast((step) => typeof step === 'string');
  if (issue.code === 'unrecognized_keys') {
    const known = knownKeys.get(issue.keys);
    // A schema that words this itself has not passed through our error map.
    if (!known) return [{ code: 'unknown-key', path: [...path, issue.keys[0]], atKey: true, message: issue.message }];
    return issue.keys.slice(0, LIMITS.problems).map((unknown) => {
      const { message, suggestion } = offer(unknown, known);
      return {
        code: 'unknown-key',
        path: [...path, unknown],
        atKey: true,
        message: `${quote(unknown)} is not a key here. ${message}`,
        suggestion,
      };
    });
  }
  const choices = issue.code === 'invalid_value' ? issue.values : 'options' in issue ? issue.options : undefined;
  if (value === undefined) {
    return [
      {
        code: 'missing-key',
        path,
        message: `${quote(key)} is missing. ${choices ? offer(value, choices).message : 'Add it.'}`,
      },
    ];
  }
  if (choices) {
    const { message, suggestion } = offer(value, choices);
    const shown = typeof value === 'object' ? 'This' : quote(value);
    return [
      { code: 'invalid-choice', path, message: `${shown} is not a choice for ${quote(key)}. ${message}`, suggestion },
    ];
  }
  if (issue.code === 'invalid_key')
    return explain({ ...issue.issues[0], path: issue.path }, data, knownKeys).map((each) => ({ ...each, atKey: true }));
  return [{ code: 'invalid-value', path, message: issue.message, ...(issue.code === 'custom' ? issue.params : {}) }];
}

/** Decoding leaves U+FFFD for bytes of another encoding. In a comment that does no harm. */
function garbledTexts(data: unknown, path: Path): Problem[] {
  if (typeof data === 'string' && data.includes('\uFFFD')) return [{ code: 'encoding', path, message: OTHER_ENCODING }];
  if (typeof data !== 'object' || data === null) return [];
  return Object.entries(data).flatMap(([key, value]) =>
    garbledTexts(value, [...path, Array.isArray(data) ? Number(key) : key]),
  );
}

const isAboutKeys = ({ code }: z.core.$ZodIssue): boolean => code === 'unrecognized_keys';

/** One problem for each place. A refinement can add `code`, `atKey` and `suggestion` to its problem through the `params` of its issue. */
export function validate<T>(schema: z.ZodType<T>, data: unknown): { value?: T; problems: Problem[] } {
  const garbled = garbledTexts(data, []);
  if (garbled.length > 0) return { problems: foremost(garbled) };
  const knownKeys = new Map<string[], string[]>();
  const result = schema.safeParse(data, {
    error: (issue) => {
      if (issue.code === 'unrecognized_keys' && issue.inst instanceof z.ZodObject)
        knownKeys.set(issue.keys, Object.keys(issue.inst.shape));
      return issue.code === 'invalid_type' && issue.expected in KINDS ? `Give ${KINDS[issue.expected]}.` : undefined;
    },
  });
  if (result.success) return { value: result.data, problems: [] };
  const problems: Problem[] = [];
  for (const [index, issue] of result.error.issues.entries()) {
    if (problems.length >= LIMITS.problems) break;
    const isNewPlace = index === 0 || issue.path.join() !== result.error.issues[index - 1].path.join();
    if (isNewPlace || isAboutKeys(issue)) problems.push(...explain(issue, data, knownKeys));
  }
  // A misspelt key is not also a missing one.
  const meant = new Set(
    problems.flatMap(({ path, atKey, suggestion }) => (atKey ? [[...path.slice(0, -1), suggestion].join()] : [])),
  );
  return { problems: problems.filter(({ path }) => !meant.has(path.join()) || valueAt(data, path) !== undefined) };
}
