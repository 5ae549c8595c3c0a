import type { Fields, Register, RegisterMap, Repeat } from '../chip/declare';
import { fieldValue, withField, type PlacedField, type PlacedRegister } from '../chip/register-layout';

type ModelledKey<F extends Fields> = { [K in keyof F]: F[K] extends { description: string } ? K : never }[keyof F];

/** A register's modelled fields by name, and `word` for all its bits. Repeated fields are arrays. */
export type FieldView<F extends Fields> = {
  -readonly [K in ModelledKey<F>]: F[K] extends { repeat: Repeat } ? number[] : number;
} & { word: number };

export type ViewOf<R extends Register> = FieldView<R['fields']>;

/** A block's registers by name. Repeated registers are arrays. */
export type RegisterViews<M extends RegisterMap> = {
  readonly [K in keyof M]: M[K] extends { repeat: Repeat } ? readonly ViewOf<M[K]>[] : ViewOf<M[K]>;
};

/** Functions that compute fields on demand. They get the register's index, then the field's. */
export type LiveFields<M extends RegisterMap> = {
  readonly [K in keyof M]?: {
    readonly [F in ModelledKey<M[K]['fields']>]?: (index: number, fieldIndex: number) => number | boolean;
  };
};

/** Where a view finds its register's bits. */
export interface WordCell {
  word: number;
}

function defineField(target: object, key: PropertyKey, cell: WordCell, field: PlacedField): void {
  Object.defineProperty(target, key, {
    enumerable: true,
    get: () => fieldValue(cell.word, field),
    set: (value: number) => (cell.word = withField(cell.word, field, value)),
  });
}

/** Gives `cell` a property for each modelled field. */
export function addFieldView(cell: WordCell, register: PlacedRegister): WordCell {
  const arrays = cell as unknown as Record<string, number[]>;
  for (const placed of register.fields) {
    if (placed.field.description === undefined) continue;
    if (placed.field.repeat) defineField((arrays[placed.key] ??= []), placed.index, cell, placed);
    else defineField(cell, placed.key, cell, placed);
  }
  return cell;
}
