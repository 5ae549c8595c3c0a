import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import * as z from 'zod';
import { boardSchema } from './board';
import { clocksSchema } from './clocks';
import { inTextOrder, quote, type Diagnostic, type Parsed, type Problem, type TextRange } from './diagnostics';
import { efusesSchema } from './efuses';
import { pinsSchema } from './pins';
import { validate } from './validate';
import { choice } from './values';

export const CONFIG_FILE_NAME = 'esp32s2.json';
export const CONFIG_VERSION = 1;

export const configSchema = z.strictObject({
  $schema: z.string().optional(),
  version: choice([CONFIG_VERSION]).optional(),
  pins: pinsSchema.optional().describe('The plan for the pins. It sets no registers'),
  clocks: clocksSchema.optional().describe('The plan for the clocks. It sets no registers'),
  efuses: efusesSchema.optional().describe('Burned before power-on'),
  board: boardSchema.optional(),
});

export type Config = z.output<typeof configSchema>;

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
  const hexadecimal = /^0x[\da-f]+/i.exec(text.slice(offset - 1, offset + length))?.[0];
  if (hexadecimal !== undefined) {
    const message = `JSON has no hexadecimal numbers. Put it in quotes: ${quote(hexadecimal)}.`;
    return { start: offset - 1, end: offset + length, message };
  }
  const message =
    SYNTAX_MESSAGES[printParseErrorCode(error)] ?? 'JSON does not allow this character in a text. Remove or escape it.';
  return { start: offset, end: offset + length, message };
}

const rangeOf = ({ offset, length }: Node): TextRange => ({ start: offset, end: offset + length });

/** A missing key is marked on the opening bracket of what should hold it. */
function locate(root: Node, { path, atKey, ...rest }: Problem): Diagnostic {
  const node = findNodeAtLocation(root, [...path]);
  if (node) return { ...rangeOf((atKey && node.parent?.children?.[0]) || node), ...rest };
  const { start } = locate(root, { path: path.slice(0, -1), ...rest });
  return { start, end: start + 1, ...rest };
}

function repeatedKeys(node: Node): Diagnostic[] {
  const seen = new Set<unknown>();
  return (node.children ?? []).flatMap((child) => {
    const key = child.type === 'property' ? child.children?.[0] : undefined;
    if (key && seen.has(key.value))
      return [{ ...rangeOf(key), message: `${quote(key.value)} is given twice. Keep one.` }];
    seen.add(key?.value);
    return repeatedKeys(child);
  });
}

/** Before anything else, because a newer file may have keys that would only be called misspelt. */
function newerVersion(root: Node): Diagnostic[] {
  const node = findNodeAtLocation(root, ['version']);
  if (!node || !(Number(node.value) > CONFIG_VERSION)) return [];
  const message = `This file is version ${Number(node.value)}, and this release reads up to version ${CONFIG_VERSION}. Update ESP32-S2 Studio.`;
  return [{ ...rangeOf(node), message }];
}

function parse(text: string): Parsed<Config> {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  // Later syntax errors mostly follow from the first.
  if (errors.length > 0) return { diagnostics: [syntaxDiagnostic(text, errors[0])] };
  if (!root)
    return { diagnostics: [{ start: 0, end: 0, message: 'The file is empty. Start it with { "version": 1 }.' }] };
  const refusals = [newerVersion(root), repeatedKeys(root)].find((found) => found.length > 0);
  if (refusals) return { diagnostics: refusals };
  const { value, problems } = validate(configSchema, getNodeValue(root));
  return { value, diagnostics: inTextOrder(problems.map((problem) => locate(root, problem))) };
}

/** Reads and checks the text of an esp32s2.json. */
export function parseConfig(text: string): Parsed<Config> {
  try {
    // A byte-order mark, and the no-break spaces of text pasted from a web page, become spaces of the same length.
    return parse(text.replace(/("(?:[^"\\\r\n]|\\.)*")|[\uFEFF\u00A0]/g, (_, quoted?: string) => quoted ?? ' '));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return {
      diagnostics: [{ start: 0, end: 0, message: 'The file nests too deeply. Check that it is an esp32s2.json.' }],
    };
  }
}
