/** The `efuses` object of esp32s2.json. */
import * as z from 'zod';
import { EFUSE_FIELDS, efuseField, type EfuseField } from '../chip/efuses';
import { InputError } from '../core/errors';
import { suggest } from './suggest';

type Setting = number | boolean | string;

const MAC_ADDRESS = /^[\da-f]{2}([:-])[\da-f]{2}(?:\1[\da-f]{2}){4}$/i;
const INTEGER = /^(?:\d+|0x[\da-f]+|0b[01]+)$/i;

/** The field's bits; undefined if the setting does not fit it. */
function parseSetting({ width, format, values = {} }: EfuseField, setting: Setting): bigint | undefined {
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

function describeWanted({ name, width, format, values }: EfuseField): string {
  if (format) return `Give ${name} as six octets, such as "7c:df:a1:00:00:01".`;
  if (width > 32) return `Give ${name} as a string of "0x" and up to ${width / 4} hexadecimal digits.`;
  const range = width === 1 ? '0, 1, true or false' : `a whole number from 0 to ${2 ** width - 1}`;
  return `Give ${name} as ${range}${values ? `, or one of ${Object.keys(values).join(', ')}` : ''}.`;
}

function describeUnknown(name: string): string {
  const spellings = new Map<string, EfuseField>();
  for (const field of EFUSE_FIELDS) spellings.set(field.name, field).set(field.alias ?? field.name, field);
  const nearest = spellings.get(suggest(name.replace(/^(?:esp_)?efuse_/i, ''), [...spellings.keys()]) ?? '');
  if (nearest?.format === 'key')
    return `${nearest.name} is a key block, and keys do not belong in a project file. Burn it from the firmware.`;
  const advice = nearest ? `Did you mean ${nearest.name}?` : 'Use the names that "espefuse summary" prints.';
  return `There is no eFuse field ${JSON.stringify(name)}. ${advice}`;
}

function settingOf(field: EfuseField): z.ZodOptional<z.ZodType<Setting, Setting>> {
  const error = describeWanted(field);
  return z
    .union([z.number(), z.boolean(), z.string()], { error })
    .refine((setting) => parseSetting(field, setting) !== undefined, { error })
    .describe(field.description)
    .optional();
}

/** It only checks: what comes out is what went in. */
export const efusesSchema = z.strictObject(
  Object.fromEntries(EFUSE_FIELDS.filter(({ format }) => format !== 'key').map((each) => [each.name, settingOf(each)])),
  {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.map(describeUnknown).join(' ')
        : 'Give an object of eFuse fields, such as { "UART_PRINT_CONTROL": 3 }.',
  },
);

export type EfuseSettings = z.infer<typeof efusesSchema>;

/** The bits of each field that is given. */
export function efuseValues(settings: EfuseSettings): Record<string, bigint> {
  const { error } = efusesSchema.safeParse(settings);
  if (error) throw new InputError(error.issues[0].message);
  const values: Record<string, bigint> = {};
  for (const [name, setting] of Object.entries(settings)) {
    const value = setting === undefined ? undefined : parseSetting(efuseField(name), setting);
    if (value !== undefined) values[name] = value;
  }
  return values;
}
