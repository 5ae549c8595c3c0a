import type { DebugProtocol } from '@vscode/debugprotocol';
import { LIMITS } from '../../emulator/core/limits';
import { Tag } from '../debuginfo/constants';
import type { Entry } from '../debuginfo/entry';
import { isNamedType, isTailOf, qualifiersOf } from '../debuginfo/names';
import { enter } from '../debuginfo/records';
import type { Layout, Type } from '../debuginfo/types';
import { RequestError } from '../errors';
import type { Datum } from './datum';
import type { Environment } from './environment';
import { parseExpression } from './expression';

const MAX_COMPLETIONS = 200;

type Kind = DebugProtocol.CompletionItemType;
type Candidate = readonly [label: string, kind: Kind];

/** What could stand in place of the word that `before` ends in. `length` is how much of it has been typed. */
export function complete(before: string, environment: Environment): { length: number; candidates: Candidate[] } {
  const text = before.slice(-LIMITS.expressionLength);
  const [word] = /\$?\w*$/.exec(text) ?? [''];
  const isWanted = (name: string): boolean => name.toLowerCase().startsWith(word.toLowerCase());
  const found = new Map<string, Kind>();
  for (const [label, kind] of candidatesAfter(text.slice(0, text.length - word.length), word, isWanted, environment)) {
    if (isWanted(label) && /^[\w$]+$/.test(label) && !found.has(label)) found.set(label, kind);
    if (found.size === MAX_COMPLETIONS) break;
  }
  return { length: word.length, candidates: [...found] };
}

function* candidatesAfter(
  lead: string,
  word: string,
  isWanted: (name: string) => boolean,
  environment: Environment,
): Generator<Candidate> {
  const access = /(\.|->)$/.exec(lead);
  const qualifier = /([\w:]*)::$/.exec(lead)?.[1];
  if (word.startsWith('$')) {
    for (const { name } of environment.registers()) yield [`$${name}`, 'variable'];
  } else if (access) {
    yield* membersOf(evaluateQuietly(lastOperand(lead.slice(0, access.index)), environment));
  } else {
    if (qualifier === undefined) {
      for (const { name } of environment.locals()) yield [name, 'variable'];
      yield* membersOf(environment.self());
    }
    for (const entry of environment.globalEntries(isWanted))
      if (!qualifier || isTailOf(qualifiersOf(entry).join('::'), qualifier)) yield [entry.name ?? '', kindOf(entry)];
  }
}

function kindOf(entry: Entry): Kind {
  if (isNamedType(entry)) return 'class';
  return entry.tag === Tag.subprogram ? 'function' : entry.tag === Tag.enumerator ? 'enum' : 'variable';
}

/** The end of a text that a `.` would apply to, such as `(*p)[i + 1].b`. */
function lastOperand(text: string): string {
  let start = text.length;
  for (let depth = 0; start > 0; start--) {
    const character = text[start - 1];
    if (')]'.includes(character)) depth++;
    else if (depth > 0) depth -= Number('(['.includes(character));
    else if (text.endsWith('->', start)) start--;
    else if (!/[\w$.:]/.test(character)) break;
  }
  return text.slice(start);
}

function evaluateQuietly(text: string, environment: Environment): Datum | undefined {
  try {
    return parseExpression(text).datumIn(environment);
  } catch (error) {
    if (error instanceof RequestError) return undefined;
    throw error;
  }
}

function membersOf(datum: Datum | undefined): Candidate[] {
  const names = datum?.view ? datum.view.fields?.().map(({ name }) => name) : datum && memberNames(datum.type);
  return (names ?? []).map((name) => [name, 'field']);
}

function memberNames(type: Type, seen = new Set<Layout>()): string[] {
  while (type.kind === 'pointer') type = type.target;
  return (enter(type, seen)?.members ?? []).flatMap(({ name, type, role }) =>
    name === '' || role === 'base' ? memberNames(type, seen) : role === 'artificial' ? [] : name,
  );
}
