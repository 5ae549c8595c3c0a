import type { RegisterMap } from '../chip/declare';
import { layoutOf, type PlacedRegister } from '../chip/register-layout';
import { addFieldView, type RegisterViews, type WordCell } from './register-view';

class StoredWord implements WordCell {
  constructor(
    private readonly words: Uint32Array,
    private readonly position: number,
  ) {}

  get word(): number {
    return this.words[this.position];
  }

  set word(value: number) {
    this.words[this.position] = value;
  }
}

/** A register that is the AND of two others. */
class ReflectedWord implements WordCell {
  constructor(
    private readonly words: Uint32Array,
    private readonly first: number,
    private readonly second: number,
  ) {}

  get word(): number {
    return (this.words[this.first] & this.words[this.second]) >>> 0;
  }

  set word(_value: number) {}
}

export interface BankedRegister {
  readonly placed: PlacedRegister;
  readonly cell: WordCell;
}

/** The storage behind a register map, with the access rules that its declaration gives. */
export class RegisterBank<M extends RegisterMap> {
  readonly words: Uint32Array;
  readonly registers: readonly BankedRegister[];
  readonly views: RegisterViews<M>;

  constructor(map: M) {
    const layout = layoutOf(map);
    const words = (this.words = new Uint32Array(layout.length));
    const positionOf = (key: string, index: number): number =>
      layout.findIndex((other) => other.key === key && other.index === index);
    this.registers = layout.map((placed, position) => {
      const sources = placed.register.reflects?.map((key) => positionOf(key, placed.index));
      const cell = sources ? new ReflectedWord(words, sources[0], sources[1]) : new StoredWord(words, position);
      return { placed, cell: addFieldView(cell, placed) };
    });
    const views: Record<string, WordCell | WordCell[]> = {};
    for (const { placed, cell } of this.registers) {
      if (placed.register.repeat) ((views[placed.key] ??= []) as WordCell[])[placed.index] = cell;
      else views[placed.key] = cell;
    }
    this.views = views as unknown as RegisterViews<M>;
    this.reset();
  }

  reset(): void {
    this.registers.forEach(({ placed }, position) => (this.words[position] = placed.resetValue));
  }
}

/** What a register holds after a bus write. Write-only bits are still set, for the model to see. */
export function afterWrite({ masks }: PlacedRegister, previous: number, value: number): number {
  const replaced = masks['read-write'] | masks['write-only'];
  const kept = previous & ~replaced & ~(value & masks['write-1-to-clear']);
  return (kept | (value & (replaced | masks['self-clearing']))) >>> 0;
}
