/** The well-formed part of a file that may have mistakes, so that one of them does not hide every other check. */
import * as z from 'zod';
import { padFacts } from '../chip/pads';
import type { Path } from './diagnostics';
import { parsePin } from './values';

type Holder = Record<string | number, unknown>;

/** Removing a wrong value can leave a required key missing, which then costs its holder. */
const MAX_ROUNDS = 8;

const isHolder = (value: unknown): value is Holder => typeof value === 'object' && value !== null;

/** Removes what is at `path`, or else the nearest thing that should hold it. Parts go as a whole, to keep their indexes. */
function remove(data: Holder, path: Path): void {
  let holder = data;
  for (const [depth, key] of path.entries()) {
    const next = holder[key];
    if (!isHolder(next) || Array.isArray(next) || !Object.hasOwn(next, path[depth + 1] ?? '')) {
      delete holder[key];
      return;
    }
    holder = next;
  }
}

function salvage<T>(schema: z.ZodType<T>, data: Holder): T {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const result = schema.safeParse(data);
    if (result.success) return result.data;
    const paths = result.error.issues.flatMap((issue) =>
      issue.code === 'unrecognized_keys' ? issue.keys.map((key) => [...issue.path, key]) : [issue.path],
    );
    for (const path of new Map(paths.map((each) => [each.join('\n'), each])).values()) remove(data, path as Path);
  }
  return schema.parse({});
}

/** `spell` turns a path in the draft, where a pin is `GPIO4`, into one in the file, where it may be `4`. */
export function draftOf<T>(schema: z.ZodType<T>, data: unknown): { draft: T; spell: (path: Path) => Path } {
  const copy = (isHolder(data) && !Array.isArray(data) ? JSON.parse(JSON.stringify(data)) : {}) as Holder;
  const draft = salvage(schema, copy);
  const keys = Object.keys(isHolder(copy.pins) ? copy.pins : {});
  const spelling = (name: unknown): string | undefined =>
    keys.find((key) => padFacts(parsePin(key) ?? -1)?.name === name);
  return { draft, spell: (path) => (path[0] === 'pins' ? path.with(1, spelling(path[1]) ?? path[1]) : path) };
}
