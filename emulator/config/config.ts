import {
  findNodeAtLocation,
  getNodePath,
  getNodeValue,
  printParseErrorCode,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import { checkConfig, stopsRun } from './checks';
import { CONFIG_VERSION, configSchema, type Config } from './config-schema';
import {
  foremost,
  inTextOrder,
  markdownFence,
  OTHER_ENCODING,
  placeProblem,
  quote,
  syntaxError,
  type Path,
  type Diagnostic,
  type Parsed,
  type TextRange,
} from './diagnostics';
import { draftOf } from './draft';
import { readJsonTree, rangeOf } from './json-tree';
import { validate } from './validate';

export type { Config };

export interface ParsedConfig extends Parsed<Config> {
  /** The entries that are well formed, even if others are not or they conflict. Absent if the text cannot be read. */
  readonly draft?: Config;
}

const SYNTAX_MESSAGES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'This is not JSON. Put keys and texts in straight double quotes, and start comments with //.',
  InvalidNumberFormat: 'This is not a JSON number. Write it like 12 or 1.5.',
  PropertyNameExpected: 'A key is expected here. Add one in double quotes, or remove the extra comma.',
  ValueExpected: 'A value is missing here. Add one, or remove the extra comma.',
  ColonExpected: 'A colon is missing before this. Add it.',
  CommaExpected: 'A comma is missing before this. Add it.',
  CloseBraceExpected: 'A closing } is missing. Add it.',
  CloseBracketExpected: 'A closing ] is missing. Add it.',
  EndOfFileExpected: 'The settings have already ended. Remove this, or an earlier closing bracket.',
  UnexpectedEndOfComment: 'This comment does not end. Add */.',
  UnexpectedEndOfString: 'This text does not end on its line. Add the closing quote.',
  UnexpectedEndOfNumber: 'This number is not complete. Add its last digits.',
  InvalidEscapeCharacter: 'A backslash in a text must be doubled. Write \\\\.',
};

function syntaxDiagnostic(text: string, { error, offset, length }: ParseError): Diagnostic {
  // In Shift JIS and GBK, the second byte of a character can be a backslash.
  if (text.slice(offset, offset + length).includes('\uFFFD\\'))
    return syntaxError({ start: offset, end: offset + length }, OTHER_ENCODING);
  const hexadecimal = /^0x[\da-f]+/i.exec(text.slice(offset - 1, offset + length))?.[0];
  if (hexadecimal !== undefined) {
    const message = `JSON has no hexadecimal numbers. Put it in quotes: ${quote(hexadecimal)}.`;
    return syntaxError({ start: offset - 1, end: offset + length }, message, hexadecimal);
  }
  const message =
    SYNTAX_MESSAGES[printParseErrorCode(error)] ?? 'JSON does not allow this character in a text. Remove or escape it.';
  return syntaxError({ start: offset, end: offset + length }, message);
}

const START: TextRange = { start: 0, end: 0 };

/** A missing key is marked on the opening bracket of what should hold it. */
function locate(root: Node, path: Path, atKey = false): TextRange {
  const node = findNodeAtLocation(root, [...path]);
  if (node) return rangeOf((atKey && node.parent?.children?.[0]) || node);
  const { start } = locate(root, path.slice(0, -1));
  return { start, end: start + 1 };
}

function repeatedKeys(node: Node): Diagnostic[] {
  const seen = new Set<unknown>();
  return (node.children ?? []).flatMap((child) => {
    const key = child.type === 'property' ? child.children?.[0] : undefined;
    if (key && seen.has(key.value)) {
      const message = `${quote(key.value)} is given twice. Keep one.`;
      return [placeProblem({ code: 'repeated-key', path: getNodePath(key), atKey: true, message }, rangeOf(key))];
    }
    seen.add(key?.value);
    return repeatedKeys(child);
  });
}

/** Before anything else, because a newer file may have keys that would only be called misspelt. */
function newerVersion(root: Node): Diagnostic[] {
  const node = findNodeAtLocation(root, ['version']);
  if (!node || !(Number(node.value) > CONFIG_VERSION)) return [];
  const message = `This file is version ${Number(node.value)}, and this release reads up to version ${CONFIG_VERSION}. Update ESP32-S2 Studio.`;
  return [placeProblem({ code: 'newer-version', path: ['version'], message }, rangeOf(node))];
}

/** Reads and checks the text of an esp32s2.json. */
export function parseConfig(text: string): ParsedConfig {
  const { root, errors, refusal } = readJsonTree(text);
  if (refusal) return { diagnostics: [refusal] };
  // Later syntax errors mostly follow from the first.
  if (errors.length > 0) return { diagnostics: [markdownFence(text) ?? syntaxDiagnostic(text, errors[0])] };
  if (!root)
    return {
      diagnostics: [
        placeProblem(
          { code: 'empty-file', path: [], message: 'The file is empty. Start it with { "version": 1 }.' },
          START,
        ),
      ],
    };
  const refusals = [newerVersion(root), repeatedKeys(root)].find((found) => found.length > 0);
  if (refusals) return { diagnostics: foremost(refusals) };
  const data: unknown = getNodeValue(root);
  const { value, problems } = validate(configSchema, data);
  const { draft, spell } = draftOf(configSchema, data);
  const all = [...problems, ...checkConfig(draft).map((problem) => ({ ...problem, path: spell(problem.path) }))];
  const diagnostics = foremost(all).map((problem) => placeProblem(problem, locate(root, problem.path, problem.atKey)));
  return { value: all.some(stopsRun) ? undefined : value, draft, diagnostics: inTextOrder(diagnostics) };
}
