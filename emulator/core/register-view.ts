import type { Fields, Register, RegisterMap, Repeat } from '../chip/declare';
import type { PlacedField, PlacedRegister } from '../chip/register-layout';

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

/** All the bits of a register, whichever it is. */
export interface WordCell {
  word: number;
}

/** Where a register is stored: the word at `position`, ANDed with a second if it reflects two. */
interface Storage {
  readonly words: Int32Array;
  readonly position: number;
  readonly maskedBy: number;
}

/** A view of any register. Its accessors meet views of every class, where each property costs a look-up: so it has one. */
export class AnyView implements WordCell {
  constructor(private readonly storage: Storage) {}

  get word(): number {
    const { words, position, maskedBy } = this.storage;
    return (words[position] & words[maskedBy]) >>> 0;
  }

  set word(value: number) {
    const { words, position } = this.storage;
    words[position] = value;
  }

  /** A property that stands for one field of `owner`, or of the object that it is read on. */
  static accessor({ mask, low }: PlacedField, owner?: AnyView): PropertyDescriptor & ThisType<AnyView> {
    return {
      enumerable: true,
      get() {
        const { words, position, maskedBy } = (owner ?? this).storage;
        return (words[position] & words[maskedBy] & mask) >>> low;
      },
      set(value: number) {
        const { words, position } = (owner ?? this).storage;
        words[position] = (words[position] & ~mask) | ((value << low) & mask);
      },
    };
  }
}

/** One class for each declaration, so that the channels and instances of a block look alike to the engine. */
const viewClasses = new WeakMap<Register, typeof AnyView>();

export function createView(placed: PlacedRegister, words: Int32Array, position: number, maskedBy = position): AnyView {
  const modelled = placed.fields.filter(({ field }) => field.description !== undefined);
  let View = viewClasses.get(placed.register);
  if (!View) {
    View = class extends AnyView {};
    for (const field of modelled)
      if (!field.field.repeat) Object.defineProperty(View.prototype, field.key, AnyView.accessor(field));
    viewClasses.set(placed.register, View);
  }
  const view = new View({ words, position, maskedBy });
  const arrays = view as unknown as Record<string, number[]>;
  for (const field of modelled) {
    if (field.field.repeat)
      Object.defineProperty((arrays[field.key] ??= []), field.index, AnyView.accessor(field, view));
  }
  return view;
}
