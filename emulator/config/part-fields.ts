/** The settings of each type of part, read from its schema, for a form to be built from. */
import * as z from 'zod';
import type { Path } from './diagnostics';
import { partSchema, type PartSettings, type PartType } from './parts';
import { pin } from './values';

export interface PartField {
  readonly key: string;
  readonly kind: 'pin' | 'pins' | 'choice' | 'flag' | 'table' | 'name' | 'number';
  readonly isOptional: boolean;
  readonly description?: string;
  readonly choices: readonly (string | number)[];
}

export interface PartKind {
  readonly type: PartType;
  readonly description?: string;
  readonly fields: readonly PartField[];
}

const required = (schema: z.ZodType): unknown => (schema instanceof z.ZodOptional ? schema.unwrap() : schema);

/** What a setting that was made with `choice` can be. */
export function choicesOf(schema: z.ZodType): (string | number)[] {
  const inner = required(schema);
  return inner instanceof z.ZodPipe && inner.out instanceof z.ZodLiteral
    ? ([...inner.out.values] as (string | number)[])
    : [];
}

function fieldOf(key: string, schema: z.ZodType): PartField {
  const inner = required(schema);
  const choices = choicesOf(schema);
  const kinds: [PartField['kind'], boolean][] = [
    ['pin', inner === pin],
    ['pins', inner instanceof z.ZodArray],
    ['choice', choices.length > 0],
    ['flag', inner instanceof z.ZodBoolean],
    ['table', inner instanceof z.ZodRecord],
    ['name', inner instanceof z.ZodString],
  ];
  const kind = kinds.find(([, fits]) => fits)?.[0] ?? 'number';
  return { key, kind, isOptional: inner !== schema, description: schema.description, choices };
}

export const PART_KINDS: readonly PartKind[] = partSchema.out.options.map(
  ({ shape: { type, ...shape }, description }) => ({
    type: type.value,
    description,
    fields: Object.entries(shape).map(([key, schema]) => fieldOf(key, schema)),
  }),
);

export const partKind = (type: PartType): PartKind => PART_KINDS.find((kind) => kind.type === type)!;

export interface Terminal {
  /** Within the part. */
  readonly path: Path;
  readonly pad: number;
}

export function terminalsOf(part: PartSettings): Terminal[] {
  if (part.type === 'wire') return part.pins.map((pad, index) => ({ path: ['pins', index], pad }));
  const keys = partKind(part.type).fields.flatMap(({ key, kind }) => (kind === 'pin' ? key : []));
  return Object.entries(part).flatMap(([key, pad]) => (keys.includes(key) ? { path: [key], pad: Number(pad) } : []));
}
