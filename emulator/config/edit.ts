/** Minimal edits to the text of an esp32s2.json. Comments, order, spellings and line endings stay as they are. */
import { getNodeValue, type Node } from 'jsonc-parser';
import { InputError } from '../core/errors';
import { parseConfig } from './config';
import { CONFIG_VERSION, configSchema } from './config-schema';
import type { Diagnostic, Path, Problem, TextRange } from './diagnostics';
import { isJsonObject, JsonText, type Json, type JsonObject } from './json-text';
import { readJsonTree } from './json-tree';
import { validate } from './validate';
import { parsePin } from './values';

export type { Json, JsonObject };

export interface ConfigEdit {
  /** Missing objects on the way are made. An index past the end of a list appends. */
  readonly path: Path;
  /** Without this or `renameTo`, what is at the path is removed. */
  readonly value?: Json;
  /** Another name for the key at the end of the path, if it is there. */
  readonly renameTo?: string;
}

/** What the file says, valid or not; or else why it must not be edited. */
export type Editable = { data: JsonObject; refusal?: undefined } | { data?: undefined; refusal: Diagnostic };

export function readEditable(text: string): Editable {
  const { root, errors, refusal } = readJsonTree(text);
  const data: Json = root ? getNodeValue(root) : {};
  const isNewer = isJsonObject(data) && typeof data.version !== 'object' && Number(data.version) > CONFIG_VERSION;
  if (!refusal && errors.length === 0 && isJsonObject(data) && !isNewer) return { data };
  return { refusal: refusal ?? parseConfig(text).diagnostics[0] };
}

/** `"gpio4"` and `"4"` are the key `"GPIO4"`. */
function isSameKey(holder: Path, a: string | number, b: string | number): boolean {
  const isPin = holder.length === 1 && holder[0] === 'pins' && parsePin(a) !== undefined;
  return isPin ? parsePin(a) === parsePin(b) : a === b;
}

/** Whether `path` is `holder` or lies within it, however each spells its pin. */
export function isWithin(path: Path, holder: Path): boolean {
  return holder.every((step, depth) => depth < path.length && isSameKey(holder.slice(0, depth), step, path[depth]));
}

/** The value at `path[depth]` within `holder`. Of repeated keys the last counts, as in any JSON. */
function childOf(holder: Node, path: Path, depth: number): Node | undefined {
  const step = path[depth];
  if (typeof step === 'number') return holder.type === 'array' ? holder.children?.[step] : undefined;
  if (holder.type !== 'object') return undefined;
  const isWanted = ({ children = [] }: Node): boolean => isSameKey(path.slice(0, depth), children[0].value, step);
  return holder.children?.findLast(isWanted)?.children?.[1];
}

/** The deepest node that there is along a path, and how many steps lead to it. */
function follow(root: Node, path: Path): { node: Node; depth: number } {
  let [node, depth] = [root, 0];
  for (; depth < path.length; depth++) {
    const child = childOf(node, path, depth);
    if (!child) break;
    node = child;
  }
  return { node, depth };
}

const nested = (path: Path, value: Json): Json =>
  path.reduceRight<Json>((inner, step) => (typeof step === 'number' ? [inner] : { [step]: inner }), value);

/** The edits that turn an object or list into another, so that what they have in common is left alone. */
function memberEdits(path: Path, present: Json, wanted: Json): ConfigEdit[] | undefined {
  const at = (step: string | number, value?: Json): ConfigEdit => ({ path: [...path, step], value });
  if (Array.isArray(present) && Array.isArray(wanted)) {
    const surplus = present.slice(wanted.length).map(() => at(wanted.length));
    return [...wanted.map((value, index) => at(index, value)), ...surplus];
  }
  if (!isJsonObject(present) || !isJsonObject(wanted)) return undefined;
  const surplus = Object.keys(present).filter((old) => !Object.keys(wanted).some((key) => isSameKey(path, old, key)));
  return [...Object.entries(wanted).map(([key, value]) => at(key, value)), ...surplus.map((key) => at(key))];
}

function applyEdit(text: string, edit: ConfigEdit): string {
  const { path, value, renameTo } = edit;
  const source = new JsonText(text);
  const { root, refusal } = readJsonTree(text);
  if (refusal) throw new InputError(refusal.message);
  if (!root) return value === undefined ? text : applyEdit(source.append({ version: CONFIG_VERSION }), edit);
  const { node, depth } = follow(root, path);
  if (value === undefined) {
    if (depth < path.length || depth === 0) return text;
    const key = node.parent?.type === 'property' ? node.parent.children?.[0] : undefined;
    if (renameTo !== undefined) return key ? source.replace(key, renameTo, depth) : text;
    // A key may be there twice.
    return key ? applyEdit(source.remove(node), edit) : source.remove(node);
  }
  if (depth < path.length) {
    const step = path[depth];
    if (node.type !== (typeof step === 'number' ? 'array' : 'object'))
      return source.replace(node, nested(path.slice(depth), value), depth);
    return source.insert(node, step, nested(path.slice(depth + 1), value), depth);
  }
  const present: Json = getNodeValue(node);
  if (present === value) return text;
  return memberEdits(path, present, value)?.reduce(applyEdit, text) ?? source.replace(node, value, depth);
}

/** Throws an InputError if the file has a syntax error or is of a newer version. */
export function applyEdits(text: string, edits: readonly ConfigEdit[]): string {
  const { refusal } = readEditable(text);
  if (refusal) throw new InputError(refusal.message);
  return edits.reduce(applyEdit, text);
}

/** What these edits would make malformed in a section that was well formed. A conflict between pins is not that. */
export function malformedBy(text: string, edits: readonly ConfigEdit[]): Problem | undefined {
  const problemsOf = (each: string): Problem[] => validate(configSchema, readEditable(each).data).problems;
  const unsound = problemsOf(text).map(({ path }) => path[0]);
  const edited = edits.map(({ path }) => path[0]).filter((section) => !unsound.includes(section));
  return problemsOf(applyEdits(text, edits)).find(({ path }) => edited.includes(path[0]));
}

/** Where the value at a path stands in the text, or else the nearest value that holds it. */
export function rangeAt(text: string, path: Path): TextRange {
  const { root } = readJsonTree(text);
  const { offset, length } = root ? follow(root, path).node : { offset: 0, length: 0 };
  return { start: offset, end: offset + length };
}

/** The one replacement that turns a text into another. It splits no line ending and no surrogate pair. */
export function textChange(before: string, after: string): TextRange & { text: string } {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  if (/[\r\uD800-\uDBFF]/.test(before[head - 1] ?? '')) head--;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  if (tail > 0 && /[\n\uDC00-\uDFFF]/.test(before[before.length - tail])) tail--;
  return { start: head, end: before.length - tail, text: after.slice(head, after.length - tail) };
}
