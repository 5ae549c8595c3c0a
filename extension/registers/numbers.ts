import type { Field } from '../../emulator/chip/declare';
import { nameOfValue } from '../../emulator/chip/field-text';
import type { PlacedField } from '../../emulator/chip/register-layout';
import { hex } from '../../emulator/core/format';

export const RADIXES = ['hexadecimal', 'decimal', 'binary'] as const;
export type Radix = (typeof RADIXES)[number];

export const WORD_BITS = 32;
/** Up to this width a value is one digit, the same in hexadecimal and decimal. */
const DIGIT_BITS = 3;

export function formatNumber(value: number, width: number, radix: Radix): string {
  if (radix === 'decimal' || width === 1) return String(value);
  if (radix === 'hexadecimal') return width <= DIGIT_BITS ? String(value) : hex(value, Math.ceil(width / 4));
  // Leading bytes of zeros would push the bits that matter out of a narrow column.
  const digits = value.toString(2);
  const padded = digits.padStart(Math.min(width, Math.ceil(digits.length / 8) * 8), '0');
  return `0b${padded.replace(/\B(?=(\d{4})+$)/g, '_')}`;
}

export function formatField(value: number, field: Field, radix: Radix): string {
  const [name, number] = [nameOfValue(field, value), formatNumber(value, field.width, radix)];
  return name === undefined ? number : `${name} (${number})`;
}

export const formatBits = ({ low, field: { width } }: PlacedField): string =>
  width === 1 ? `${low}` : `${low + width - 1}:${low}`;

/** The value, or what is wrong with the text. */
export function parseNumber(text: string, width: number): number | string {
  const digits = text.trim().replaceAll('_', '');
  if (!/^(0x[\da-f]+|0b[01]+|\d+)$/i.test(digits)) return 'Give a number, such as 42, 0x2a or 0b101010.';
  const largest = 2 ** width - 1;
  return Number(digits) <= largest ? Number(digits) : `That does not fit. Give 0 to ${largest} (${hex(largest, 1)}).`;
}
