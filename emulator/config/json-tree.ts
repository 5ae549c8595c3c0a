import { parseTree, visit, type Node, type ParseError } from 'jsonc-parser';
import { Tally } from './bulk';
import type { Diagnostic, TextRange } from './diagnostics';

const OPTIONS = { allowTrailingComma: true, allowEmptyContent: true };

export const rangeOf = ({ offset, length }: Node): TextRange => ({ start: offset, end: offset + length });

export interface JsonTree {
  /** As far as it can be read. Undefined after a refusal, and for a text with nothing but comments. */
  readonly root?: Node;
  readonly errors: readonly ParseError[];
  /** It is too large or too deep to read. */
  readonly refusal?: Diagnostic;
}

/** A byte-order mark, and the no-break spaces of text pasted from a web page, become spaces of the same length. */
export function withPlainSpaces(text: string): string {
  let isQuoted = false;
  return text.replace(/\\.|["\r\n\uFEFF\u00A0]/g, (part) => {
    if (part === '\uFEFF' || part === '\u00A0') return isQuoted ? part : ' ';
    if (part.length === 1) isQuoted = part === '"' && !isQuoted;
    return part;
  });
}

function count(text: string, tally: Tally): void {
  const [open, close] = [(offset: number): void => tally.at(offset).open(), (): void => tally.close()];
  const addValue = (_: unknown, offset: number): void => tally.at(offset).addValue();
  visit(
    text,
    {
      onObjectBegin: open,
      onArrayBegin: open,
      onObjectEnd: close,
      onArrayEnd: close,
      onObjectProperty: (_, offset) => tally.at(offset).addKey(),
      onLiteralValue: addValue,
      onError: addValue,
    },
    OPTIONS,
  );
}

/** JSON with comments and trailing commas. */
export function readJsonTree(source: string): JsonTree {
  const text = withPlainSpaces(source);
  const errors: ParseError[] = [];
  const refusal = Tally.refusal(text, (tally) => count(text, tally));
  return { root: refusal ? undefined : parseTree(text, errors, OPTIONS), errors, refusal };
}
