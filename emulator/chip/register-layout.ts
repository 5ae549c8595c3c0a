import type { Access, Field, Register, RegisterMap, Repeat } from './declare';

/** One field at its place, with any repeat unrolled. */
export interface PlacedField {
  /** As a person sees it: `WDT_STG2`. */
  readonly name: string;
  /** As declared: `WDT_STGn`. */
  readonly key: string;
  readonly index: number;
  readonly low: number;
  /** In place, as a signed 32-bit number. */
  readonly mask: number;
  readonly field: Field;
}

/** One register at its place, with any repeat unrolled. */
export interface PlacedRegister {
  readonly name: string;
  readonly key: string;
  readonly index: number;
  readonly offset: number;
  readonly register: Register;
  readonly fields: readonly PlacedField[];
  readonly resetValue: number;
  /** The bits of each access kind. */
  readonly masks: Readonly<Record<Access, number>>;
}

function unroll(key: string, start: number, repeat?: Repeat): { name: string; index: number; position: number }[] {
  if (!repeat) return [{ name: key, index: 0, position: start }];
  return Array.from({ length: repeat.count }, (_, index) => ({
    name: key.replace('n', String(index + (repeat.first ?? 0))),
    index,
    position: start + index * repeat.stride,
  }));
}

function placeFields(register: Register): PlacedField[] {
  return Object.entries(register.fields).flatMap(([key, field]) =>
    unroll(key, field.low, field.repeat).map(({ name, index, position: low }) => {
      return { name, key, index, low, mask: (-1 >>> (32 - field.width)) << low, field };
    }),
  );
}

function placeRegister(key: string, register: Register): PlacedRegister[] {
  const fields = placeFields(register);
  const masks: Record<Access, number> = {
    'read-write': 0,
    'read-only': 0,
    'write-only': 0,
    'write-1-to-clear': 0,
    'self-clearing': 0,
    'read-to-pop': 0,
  };
  let resetValue = 0;
  for (const { field, low, mask } of fields) {
    masks[field.access] |= mask;
    resetValue |= (field.reset ?? 0) << low;
  }
  return unroll(key, register.offset, register.repeat).map(({ name, index, position: offset }) => {
    return { name, key, index, offset, register, fields, resetValue: resetValue >>> 0, masks };
  });
}

const layouts = new WeakMap<RegisterMap, readonly PlacedRegister[]>();

/** Every register of a map, in address order. */
export function layoutOf(map: RegisterMap): readonly PlacedRegister[] {
  let layout = layouts.get(map);
  if (!layout) {
    layout = Object.entries(map)
      .flatMap(([key, register]) => placeRegister(key, register))
      .sort((a, b) => a.offset - b.offset);
    layouts.set(map, layout);
  }
  return layout;
}

export function fieldValue(word: number, { mask, low }: PlacedField): number {
  return (word & mask) >>> low;
}

export function withField(word: number, { mask, low }: PlacedField, value: number): number {
  return ((word & ~mask) | ((value << low) & mask)) >>> 0;
}
