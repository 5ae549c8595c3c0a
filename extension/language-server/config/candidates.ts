/** The keys and values that may stand at a place. The checks decide: what they would call an error is left out. */
import { RTC8M_HZ, XTAL_HZ } from '../../../emulator/chip/clock-rules';
import { findEfuseField } from '../../../emulator/chip/efuses';
import { PADS, padFacts } from '../../../emulator/chip/pads';
import { clocksSchema } from '../../../emulator/config/clocks';
import type { Config } from '../../../emulator/config/config';
import { isError, type Path, type Problem } from '../../../emulator/config/diagnostics';
import { isJsonObject, type Json } from '../../../emulator/config/json-text';
import { isDirect, isRoutable } from '../../../emulator/config/pad-uses';
import { checkParts } from '../../../emulator/config/part-checks';
import { padProblems } from '../../../emulator/config/pin-proposals';
import { PIN_FUNCTIONS } from '../../../emulator/config/pins';
import { parsePin } from '../../../emulator/config/values';
import type { ConfigDocument } from './config-document';
import { describeRoute, isTerminal, ownFunctions } from './pad-text';
import { shapeAt, wordAt, type Shape } from './schema-walk';

const PLL_MHZ = [80, 160, 240];

export interface Candidate {
  readonly value: string | number | boolean;
  readonly detail?: string;
  /** Legal, but the checks would warn of it. */
  readonly warning?: string;
}

function unlessWrong(candidate: Candidate, problems: readonly Problem[]): Candidate[] {
  return problems.some(isError) ? [] : [{ ...candidate, warning: problems.at(0)?.message }];
}

const warnedLast = (candidates: Candidate[]): Candidate[] =>
  candidates.sort((a, b) => Number(a.warning !== undefined) - Number(b.warning !== undefined));

/** `present` are the object's other keys. */
export function keysAt(config: ConfigDocument, holder: Path, present: readonly string[]): Candidate[] {
  if (holder.length === 1 && holder[0] === 'pins') {
    const draft = config.draft();
    const free = PADS.filter(({ number }) => !present.some((key) => parsePin(key) === number));
    return warnedLast(
      free.flatMap((pad) =>
        unlessWrong({ value: pad.name, detail: ownFunctions(pad).join(', ') }, padProblems(draft, pad, 'input')),
      ),
    );
  }
  const isLegal = (key: string): boolean => {
    if (holder[0] === 'efuses') return !findEfuseField(key)?.isReserved;
    return key !== '$schema' && (key !== 'divider' || fitsClocks(config, [...holder, key], 1));
  };
  return Object.entries(shapeAt(config.data, holder)?.properties ?? {})
    .filter(([key]) => !present.includes(key) && isLegal(key))
    .map(([key, { description }]) => ({ value: key, detail: description }));
}

/** The clocks would have no error at `path` with this value there. */
function fitsClocks({ data }: ConfigDocument, [, clock, key]: Path, value: Json): boolean {
  const clocks = isJsonObject(data.clocks) ? data.clocks : {};
  const tried = { ...clocks, [clock]: { ...(isJsonObject(clocks[clock]) ? clocks[clock] : {}), [key]: value } };
  return !clocksSchema.safeParse(tried).error?.issues.some(({ path }) => path[0] === clock && path[1] === key);
}

function functionsOf(draft: Config, key: unknown): Candidate[] {
  const pad = padFacts(parsePin(key) ?? -1);
  if (!pad) return [];
  // Put last, so that it is this pin that is blamed for an input that another has.
  const others = {
    ...draft,
    pins: Object.fromEntries(Object.entries(draft.pins ?? {}).filter(([name]) => name !== pad.name)),
  };
  const rank = (name: string): number => (name === 'input' || name === 'output' ? 0 : isDirect(pad, name) ? 1 : 2);
  return PIN_FUNCTIONS.filter((name) => isRoutable(name) || isDirect(pad, name))
    .sort((a, b) => rank(a) - rank(b) || a.localeCompare(b, 'en', { numeric: true }))
    .flatMap((name) => {
      const problems = padProblems(others, pad, name).filter((problem) => isError(problem) || !problem.atKey);
      return unlessWrong({ value: name, detail: describeRoute(name, pad) }, problems);
    });
}

/** The pads in the plan come first, since those are what parts are for. */
function terminalPads(draft: Config): Candidate[] {
  const pads = [...PADS].sort((a, b) => Number(b.name in (draft.pins ?? {})) - Number(a.name in (draft.pins ?? {})));
  return warnedLast(
    pads.flatMap(({ name, number }) => {
      const { label, function: use } = draft.pins?.[name] ?? {};
      const board = { ...draft.board, parts: [{ type: 'button' as const, pin: number }] };
      return unlessWrong({ value: name, detail: label ?? use }, checkParts({ ...draft, board }));
    }),
  );
}

/** The PLL's three, and the first few divisions of the other sources. */
function cpuFrequencies(config: ConfigDocument, path: Path): Candidate[] {
  const apll = Number(wordAt(config.data, ['clocks', 'apll', 'mhz']));
  const source = wordAt(config.data, ['clocks', 'cpu', 'source']);
  const divided = (mhz: number): number[] => [1, 2, 4, 5, 8, 10].map((divider) => mhz / divider);
  const usual =
    source === 'xtal'
      ? divided(XTAL_HZ / 1e6)
      : source === 'rtc8m'
        ? divided(RTC8M_HZ / 1e6)
        : source === 'apll'
          ? [apll / 2, apll / 4]
          : PLL_MHZ;
  return usual.filter((mhz) => fitsClocks(config, path, mhz)).map((value) => ({ value, detail: 'MHz' }));
}

function efuseChoices(name: string): Candidate[] {
  const { width = 0, values } = findEfuseField(name) ?? {};
  if (values) return Object.entries(values).map(([value, bits]) => ({ value, detail: String(bits) }));
  return width > 0 && width <= 4 ? Array.from({ length: 2 ** width }, (_, value) => ({ value })) : [];
}

function listed({ oneOf, enum: choices, const: only, type, description }: Shape): Candidate[] {
  if (oneOf) return oneOf.flatMap(listed);
  if (only !== undefined) return [{ value: only, detail: description }];
  return (type === 'boolean' ? [true, false] : (choices ?? [])).map((value) => ({ value }));
}

export function valuesAt(config: ConfigDocument, path: Path): Candidate[] {
  const shape = shapeAt(config.data, path);
  if (!shape) return [];
  const [section, entry, key] = path;
  if (section === 'pins' && key === 'function') return functionsOf(config.draft(), entry);
  if (isTerminal(path)) return terminalPads(config.draft());
  if (section === 'efuses') return path.length === 2 ? efuseChoices(String(entry)) : [];
  if (section === 'clocks' && entry === 'cpu' && key === 'mhz') return cpuFrequencies(config, path);
  return listed(shape);
}
