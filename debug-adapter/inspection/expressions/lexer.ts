import { quote, shorten } from '../../../emulator/config/diagnostics';
import { fromBytes } from '../../debuginfo/numbers';
import { arrayOf } from '../../debuginfo/types';
import { constant, type Datum } from '../datum';
import { valueErrors } from '../errors';
import { CHAR, DOUBLE, FLOAT, INT, LONG_LONG, UNSIGNED, UNSIGNED_LONG_LONG } from './c-types';

export interface Token {
  /** A `quoted` name may hold any character. */
  readonly kind: 'name' | 'quoted' | 'register' | 'literal' | 'sign' | 'end';
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly value?: Datum;
}

const SIGN = /->|<<|>>|[<>=!]=|&&|\|\||::|\+\+|--|[-+*/%&|^~!<>=?:.,()[\]@]/y;
const NUMBER = /0[xX]\w*|(\d|\.\d)([eE][-+]|[\w.])*/y;
const QUOTED = /'(\\.|[^\\'])*'|"(\\.|[^\\"])*"/y;
const ESCAPES = new Map(Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 }));

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  const fail = (problem: string): never => {
    throw valueErrors.syntax(source, problem);
  };
  for (let start = 0; start < source.length;) {
    const match = (pattern: RegExp): string | undefined => {
      pattern.lastIndex = start;
      return pattern.exec(source)?.[0];
    };
    const add = (kind: Token['kind'], text: string, value?: Datum): void => {
      tokens.push({
        kind,
        text: kind === 'quoted' ? text.slice(1, -1) : text,
        start,
        end: (start += text.length),
        value,
      });
    };
    // The fields of a Rust tuple, as in `pair.0.1`, are not fractions.
    const previous = tokens.at(-1);
    const followsValue = previous && (previous.kind !== 'sign' || ')]'.includes(previous.text));
    let text;
    if ((text = match(/\s+/y))) start += text.length;
    else if (followsValue && match(/\./y)) add('sign', '.');
    else if ((text = match(previous?.text === '.' ? /\w+/y : /[\p{L}_][\p{L}\w$]*/uy))) add('name', text);
    else if ((text = match(/\$\w+/y))) add('register', text);
    else if ((text = match(NUMBER)))
      add('literal', text, numberOf(text) ?? fail(`${shorten(text)} is not a number that C has`));
    else if ((text = match(QUOTED))) {
      const bytes = unescape(text.slice(1, -1));
      if (text.startsWith('"')) add('literal', text, constant(arrayOf(CHAR, bytes.length + 1), fromBytes(bytes)));
      else if (bytes.length === 1) add('literal', text, constant(CHAR, bytes[0]));
      else add('quoted', text);
    } else if ((text = match(SIGN))) add('sign', text);
    else fail(/['"]/.test(source[start]) ? 'a quotation mark is not closed' : `${quote(source[start])} is not C`);
  }
  return [...tokens, { kind: 'end', text: '', start: source.length, end: source.length }];
}

/** It has the first type that holds it, by C's rules. */
function numberOf(text: string): Datum | undefined {
  const real = /^((?:\d*\.\d*|\d+(?=e))(?:e[-+]?\d+)?)([fl]?)$/i.exec(text);
  if (real) return constant(/f/i.test(real[2]) ? FLOAT : DOUBLE, Number(real[1]));
  const [, digits, suffix] = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/i.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const value = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  const isDecimal = !digits.startsWith('0');
  const type = [INT, UNSIGNED, LONG_LONG, UNSIGNED_LONG_LONG].find(
    ({ size, isSigned }) =>
      value < 1n << BigInt(size * 8 - Number(isSigned)) &&
      (size === 8 || !/ll/i.test(suffix)) &&
      (/u/i.test(suffix) ? !isSigned : isSigned || !isDecimal || size === 8),
  );
  return type && constant(type, value);
}

function unescape(text: string): Uint8Array {
  const bytes = [...text.matchAll(/\\x([\da-fA-F]{1,2})|\\([0-7]{1,3})|\\(.)|[^\\]+/gu)].flatMap(
    ([whole, hex, octal, letter]) => {
      if (hex ?? octal) return hex ? parseInt(hex, 16) : parseInt(octal, 8);
      return ESCAPES.get(letter) ?? [...new TextEncoder().encode(letter ?? whole)];
    },
  );
  return Uint8Array.from(bytes);
}
