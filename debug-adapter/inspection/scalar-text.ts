import type { IntegerType } from '../debuginfo/types';

/** How to show numbers: in hexadecimal, decimal or binary, or as a string. Without one, each type has its own way. */
export type Format = 'x' | 'd' | 'b' | 's';

const ESCAPES = new Map(Object.entries({ '\n': 'n', '\r': 'r', '\t': 't', '\0': '0', '\\': '\\' }));
const FLOAT_DIGITS = 9;
const MAX_CODE_POINT = 0x10ffff;
/** A well-formed UTF-8 sequence of two to four bytes, read as Latin-1. */
const MULTIBYTE =
  /[\xc2-\xdf][\x80-\xbf]|(\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}/;
const CHARACTER = new RegExp(`${MULTIBYTE.source}|[^]`, 'g');

const byteEscape = (byte: number): string => `\\x${byte.toString(16).padStart(2, '0')}`;

function escape(character: string, quote: string): string {
  if (ESCAPES.has(character) || character === quote) return `\\${ESCAPES.get(character) ?? quote}`;
  const code = character.codePointAt(0) ?? 0;
  if (!/[\p{C}\p{Zl}\p{Zp}]/u.test(character)) return character;
  return code < 0x80 ? byteEscape(code) : `\\u{${code.toString(16)}}`;
}

/** UTF-8 in quotes. What is not printable, or not UTF-8, is escaped. */
export function quoted(bytes: Uint8Array): string {
  const text = Buffer.from(bytes)
    .toString('latin1')
    .replace(CHARACTER, (part) =>
      part.length === 1 && part >= '\x80'
        ? byteEscape(part.charCodeAt(0))
        : escape(Buffer.from(part, 'latin1').toString('utf8'), '"'),
    );
  return `"${text}"`;
}

/** The fewest digits that give the same float again. */
export function floatText(value: number, size: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  if (Object.is(value, -0)) return '-0';
  for (let digits = 1; size === 4 && digits <= FLOAT_DIGITS; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return String(rounded);
  }
  return String(value);
}

export function numberText(value: bigint, bits: number, format?: Format): string {
  if (format === 'x') return `0x${BigInt.asUintN(bits, value).toString(16)}`;
  return format === 'b' ? `0b${BigInt.asUintN(bits, value).toString(2)}` : String(value);
}

export function integerText(value: bigint, type: IntegerType, bits: number, format?: Format): string {
  const number = numberText(value, bits, format);
  const name = enumeratorText(value, type);
  if (format && format !== 's') return name ? `${number} (${name})` : number;
  if (type.style === 'boolean' && (value === 0n || value === 1n)) return String(value === 1n);
  if (type.style !== 'character') return name ?? number;
  const code = Number(BigInt.asUintN(bits, value));
  if (code > MAX_CODE_POINT) return number;
  return `${number} '${type.size === 1 && code >= 0x80 ? byteEscape(code) : escape(String.fromCodePoint(code), "'")}'`;
}

/** Its name, or those of its bits if the enum is one of flags. */
function enumeratorText(value: bigint, type: IntegerType): string | undefined {
  const enumerators = type.enumerators?.() ?? [];
  const exact = enumerators.find((each) => each.value === value);
  if (exact) return exact.name;
  // 0, 1 and 2 are more often a count than flags.
  const areFlags =
    enumerators.some((each) => each.value > 2n) && enumerators.every((each) => (each.value & (each.value - 1n)) === 0n);
  const set = areFlags ? enumerators.filter((each) => each.value & value) : [];
  const isExact = set.length > 0 && set.reduce((all, each) => all | each.value, 0n) === value;
  return isExact ? set.map(({ name }) => name).join(' | ') : undefined;
}
