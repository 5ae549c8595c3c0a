import type { Field } from './declare';

export function nameOfValue({ values = {} }: Field, value: number): string | undefined {
  return Object.keys(values).find((name) => values[name] === value);
}

export const describeField = (field: Field): string =>
  field.description ?? 'Stored only: it has no effect in the emulator';
