/** From the settings in `efuses` to bits and back. It needs no schema library, so the emulator starts without one. */
import { EFUSE_FIELDS, findEfuseField, type EfuseField } from '../chip/efuses';
import { InputError } from '../core/errors';
import { quote, type Problem } from './diagnostics';
import { keyBits, type EfuseValues } from './efuse-keys';
import { suggest } from './suggest';

export interface KeySetting {
  /** Relative to esp32s2.json. */
  readonly file: string;
  /** The file's content, once a host has read it. */
  readonly bytes?: Uint8Array;
}

export type PlainSetting = number | boolean | string;
export type EfuseSettings = Readonly<Record<string, PlainSetting | KeySetting | undefined>>;

const MAC_ADDRESS = /^[\da-f]{2}([:-])[\da-f]{2}(?:\1[\da-f]{2}){4}$/i;
const INTEGER = /^(?:\d+|0x[\da-f]+|0b[01]+)$/i;
const INLINE_KEY = /^(?:0x)?(?:[\da-f]{2}[ :]?){32,}$/i;

/** The field's bits; undefined if the setting does not fit it. */
export function parseSetting({ width, format, values = {} }: EfuseField, setting: unknown): bigint | undefined {
  if (format === 'key' || typeof setting === 'object') return undefined;
  const text = String(setting).trim();
  if (format) {
    if (!MAC_ADDRESS.test(text)) return undefined;
    const octets = text.split(/[:-]/);
    return BigInt(`0x${(format === 'mac' ? octets : octets.reverse()).join('')}`);
  }
  if (typeof setting === 'boolean') return width === 1 ? BigInt(setting) : undefined;
  // JSON has already rounded a larger number.
  if (typeof setting === 'number' && !Number.isSafeInteger(setting)) return undefined;
  const named = Object.entries(values).find(([name]) => name === text.toUpperCase());
  if (named) return BigInt(named[1]);
  return INTEGER.test(text) && BigInt(text) >> BigInt(width) === 0n ? BigInt(text) : undefined;
}

/** The plainest setting that gives these bits. Not for keys. */
export function formatSetting({ width, format, values = {} }: EfuseField, bits: bigint): number | string {
  const digits = bits.toString(16).padStart(Math.ceil(width / 4), '0');
  if (format) {
    const octets = digits.match(/../g) ?? [];
    return (format === 'mac' ? octets : octets.reverse()).join(':');
  }
  const named = Object.keys(values).find((name) => BigInt(values[name]) === bits);
  return named ?? (width > 9 && bits > 0n ? `0x${digits}` : Number(bits));
}

/** A path that is not a key in disguise, and has no character that would break a line. */
export function isKeyPath(path: unknown): path is string {
  return typeof path === 'string' && /^[^\p{Cc}\p{Zl}\p{Zp}]+$/u.test(path) && !INLINE_KEY.test(path.trim());
}

export function keyFileOf(setting: unknown): string | undefined {
  const file = (setting as Partial<KeySetting> | null | undefined)?.file;
  return isKeyPath(file) ? file : undefined;
}

/** It never repeats the setting, which may be a secret. */
export function describeWanted({ name, width, format, values }: EfuseField): string {
  if (format === 'key')
    return `${name} is a key block, and keys do not belong in a project file. Name a file: { "file": "keys/key.bin" }.`;
  if (format) return `Give ${name} as six octets, such as "7c:df:a1:00:00:01".`;
  if (width > 32) return `Give ${name} as a string of "0x" and up to ${width / 4} hexadecimal digits.`;
  const range = width === 1 ? '0, 1, true or false' : `a whole number from 0 to ${2 ** width - 1}`;
  return `Give ${name} as ${range}${values ? `, or one of ${Object.keys(values).join(', ')}` : ''}.`;
}

export function describeUnknown(name: string): Pick<Problem, 'message' | 'suggestion'> {
  const spellings = new Map<string, string>();
  for (const field of EFUSE_FIELDS) spellings.set(field.name, field.name).set(field.alias ?? field.name, field.name);
  const suggestion = spellings.get(suggest(name.replace(/^(?:esp_)?efuse_/i, ''), [...spellings.keys()]) ?? '');
  const advice = suggestion ? `Did you mean ${suggestion}?` : 'Use the names that "espefuse summary" prints.';
  return { message: `There is no eFuse field ${quote(name)}. ${advice}`, suggestion };
}

/** The bits of each setting that fits its field. Keys are left out. */
export function plainValues(settings: EfuseSettings): EfuseValues {
  return Object.fromEntries(
    EFUSE_FIELDS.flatMap((field) => {
      const bits = parseSetting(field, settings[field.name]);
      return bits === undefined ? [] : [[field.name, bits]];
    }),
  );
}

/** The bits of each field that is given. Key files must have been read. */
export function efuseValues(settings: EfuseSettings): EfuseValues {
  const values = { ...plainValues(settings) };
  for (const [name, setting] of Object.entries(settings)) {
    const field = findEfuseField(name);
    if (!field) throw new InputError(describeUnknown(name).message);
    if (setting === undefined || name in values) continue;
    const bytes = field.format === 'key' && typeof setting === 'object' ? setting.bytes : undefined;
    if (!bytes) throw new InputError(describeWanted(field));
    values[name] = keyBits(name, bytes, values);
  }
  return values;
}
