/** What the schema says of a place in the file. */
import * as z from 'zod';
import { configSchema } from '../../../emulator/config/config-schema';
import type { Path } from '../../../emulator/config/diagnostics';
import { valueAt } from '../../../emulator/config/validate';

/** The part of JSON Schema that ours uses. */
export interface Shape {
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly enum?: readonly (string | number)[];
  readonly const?: string | number;
  readonly properties?: Readonly<Record<string, Shape>>;
  readonly additionalProperties?: Shape | false;
  readonly required?: readonly string[];
  readonly items?: Shape;
  /** The types of part. */
  readonly oneOf?: readonly Shape[];
}

const ROOT = z.toJSONSchema(configSchema, { io: 'input', unrepresentable: 'any' }) as Shape;

/** The text or number at a path, in lower case. Empty if the file has anything else there. */
export function wordAt(data: unknown, path: Path): string {
  const value = valueAt(data, path);
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim().toLowerCase() : '';
}

/** A part has the keys of its type, and only `type` until it has one. */
function narrow({ oneOf: kinds, ...shape }: Shape, value: unknown): Shape {
  if (!kinds) return shape;
  const typed = wordAt(value, ['type']);
  const kind = kinds.find(({ properties }) => properties?.type.const === typed);
  const options = kinds.map(({ properties, description }) => ({ const: properties?.type.const, description }));
  const type = { description: kind?.description ?? 'What the part is', oneOf: options };
  return { type: 'object', required: ['type'], ...kind, properties: { ...kind?.properties, type } };
}

/** Undefined where nothing may stand. */
export function shapeAt(data: unknown, path: Path): Shape | undefined {
  return path.reduce<Shape | undefined>((shape, step, depth) => {
    if (typeof step === 'number') return shape?.items && narrow(shape.items, valueAt(data, path.slice(0, depth + 1)));
    const { properties = {}, additionalProperties } = shape ?? {};
    return Object.hasOwn(properties, step) ? properties[step] : additionalProperties || undefined;
  }, ROOT);
}
