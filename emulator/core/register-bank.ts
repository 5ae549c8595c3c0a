import type { RegisterMap } from '../chip/declare';
import { layoutOf, type PlacedRegister } from '../chip/register-layout';
import { createView, type AnyView, type LiveFields, type RegisterViews, type ViewOf } from './register-view';

export interface Write<View> {
  /** Which of a repeated register. */
  readonly index: number;
  /** The word on the bus, for FIFO ports. */
  readonly value: number;
  /** The register before this write. */
  readonly previous: Readonly<View>;
}

export type WriteHandlers<M extends RegisterMap> = { readonly [K in keyof M]?: (write: Write<ViewOf<M[K]>>) => void };
export type PerRegister<M extends RegisterMap, Result> = { readonly [K in keyof M]?: (index: number) => Result };

/** How a model takes part in accesses. `Peripheral` describes each. */
export interface Hooks<M extends RegisterMap> {
  readonly onWrite: WriteHandlers<M>;
  readonly onRead: PerRegister<M, void>;
  readonly checkRead: PerRegister<M, void>;
  readonly live: LiveFields<M>;
  readonly writable: PerRegister<M, boolean>;
  readonly update: () => void;
}

export interface BankedRegister {
  readonly placed: PlacedRegister;
  /** Set where reading has a side effect. */
  readonly onRead?: (index: number) => void;
}

type Compute = (index: number, fieldIndex: number) => number | boolean;

/** A register with all that an access needs at hand, in one shape for every block, which keeps the bus fast. */
class Slot implements BankedRegister {
  readonly live: { mask: number; low: number; index: number; compute: Compute }[] = [];
  onRead?: (index: number) => void;
  checkRead?: (index: number) => void;
  onWrite?: (write: Write<AnyView>) => void;
  writable?: (index: number) => boolean;
  previous?: AnyView;
  /** The register that this one sets or clears bits of. */
  target?: Slot;
  /** The two registers that this one is the AND of. */
  sources?: readonly Slot[];

  constructor(
    readonly placed: PlacedRegister,
    readonly position: number,
  ) {}
}

/** What a shortcut needs of its bank. */
interface SlotAccess {
  readonly words: Int32Array;
  readSlot(slot: Slot): number;
  writeSlot(slot: Slot, value: number): void;
}

/** One register, for an accessor that comes back to it often. Not closures, which an engine could not inline. */
export class Shortcut {
  /** What it reads as is only what is stored, so the time does not matter. */
  readonly isStored: boolean;

  constructor(
    private readonly bank: SlotAccess,
    private readonly slot: Slot,
  ) {
    this.isStored = slot.live.length === 0 && !slot.onRead && !slot.checkRead && !slot.sources;
  }

  read(): number {
    return this.isStored ? this.bank.words[this.slot.position] : this.bank.readSlot(this.slot) | 0;
  }

  write(value: number): void {
    this.bank.writeSlot(this.slot, value);
  }
}

/** The storage behind a register map, with the access rules that its declaration gives. */
export class RegisterBank<M extends RegisterMap> implements SlotAccess {
  readonly words: Int32Array;
  private readonly slots: readonly Slot[];
  private readonly byWord: (Slot | undefined)[];
  private readonly byKey = new Map<string, Slot[]>();
  private readonly previousWords: Int32Array;
  private update?: () => void;

  /** `hooks` is called on first use, because a model sets its tables after its bank is made. */
  constructor(
    map: M,
    private readonly hooks: () => Hooks<M>,
  ) {
    this.slots = layoutOf(map).map((placed, position) => new Slot(placed, position));
    this.byWord = new Array(((this.slots.at(-1)?.placed.offset ?? 0) >> 2) + 1).fill(undefined);
    this.words = new Int32Array(this.slots.length);
    this.previousWords = new Int32Array(this.slots.length);
    for (const slot of this.slots) {
      this.byWord[slot.placed.offset >> 2] = slot;
      const family = this.byKey.get(slot.placed.key) ?? [];
      family[slot.placed.index] = slot;
      this.byKey.set(slot.placed.key, family);
    }
    for (const slot of this.slots) {
      const { sets, clears, reflects } = slot.placed.register;
      const sibling = (key = ''): Slot | undefined => this.byKey.get(key)?.[slot.placed.index];
      slot.target = sibling(sets ?? clears);
      slot.sources = reflects?.flatMap((key) => sibling(key) ?? []);
    }
    this.reset();
  }

  createViews(): RegisterViews<M> {
    const views = [...this.byKey].map(([key, family]) => [
      key,
      family[0].placed.register.repeat ? family.map((slot) => this.viewOf(slot)) : this.viewOf(family[0]),
    ]);
    // Spreading gives an object with fixed properties, which engines read faster than a dictionary.
    return { ...Object.fromEntries(views) } as RegisterViews<M>;
  }

  reset(): void {
    for (const { placed, position } of this.slots) this.words[position] = placed.resetValue;
  }

  registerAt(offset: number): BankedRegister | undefined {
    return this.slotAt(offset);
  }

  peek(offset: number): number {
    const slot = this.slotAt(offset);
    return slot ? this.valueOf(slot) : 0;
  }

  read(offset: number): number {
    const slot = this.slotAt(offset);
    return slot ? this.readSlot(slot) : 0;
  }

  write(offset: number, value: number): void {
    const slot = this.slotAt(offset);
    if (slot) this.writeSlot(slot, value);
  }

  shortcutTo(offset: number): Shortcut | undefined {
    const slot = this.slotAt(offset);
    return slot && new Shortcut(this, slot);
  }

  readSlot(slot: Slot): number {
    const word = this.valueOf(slot);
    slot.checkRead?.(slot.placed.index);
    if (slot.onRead) {
      slot.onRead(slot.placed.index);
      this.update?.();
    }
    return word;
  }

  writeSlot(slot: Slot, value: number): void {
    if (slot.writable?.(slot.placed.index) === false) return;
    const { target, placed } = slot;
    const word = afterWrite(placed, target ? 0 : this.words[slot.position], value);
    if (target) {
      const before = this.words[target.position];
      this.store(target, placed.register.sets ? before | word : before & ~word, value);
    }
    this.store(slot, word, value);
    this.update?.();
  }

  private viewOf({ placed, position, sources }: Slot): AnyView {
    return createView(placed, this.words, sources?.[0].position ?? position, sources?.[1].position);
  }

  private valueOf({ placed, position, sources, live }: Slot): number {
    const { words } = this;
    let word = sources ? words[sources[0].position] & words[sources[1].position] : words[position];
    for (const { mask, low, index, compute } of live)
      word = (word & ~mask) | ((+compute(placed.index, index) << low) & mask);
    return word >>> 0;
  }

  private store(slot: Slot, word: number, value: number): void {
    const { position, placed, onWrite } = slot;
    this.previousWords[position] = this.words[position];
    this.words[position] = word;
    if (onWrite) {
      const previous = (slot.previous ??= createView(placed, this.previousWords, position));
      onWrite({ index: placed.index, value: value >>> 0, previous });
    }
    this.words[position] &= ~placed.masks['write-only'];
  }

  private slotAt(offset: number): Slot | undefined {
    if (!this.update) this.attachHooks(this.hooks());
    return this.byWord[offset >> 2];
  }

  private attachHooks({ onWrite, onRead, checkRead, live, writable, update }: Hooks<M>): void {
    this.update = update;
    for (const slot of this.slots) {
      const { key, fields } = slot.placed;
      slot.onRead = onRead[key];
      slot.checkRead = checkRead[key];
      slot.onWrite = onWrite[key] as Slot['onWrite'];
      slot.writable = writable[key];
      const computed = live[key] as Record<string, Compute | undefined> | undefined;
      for (const { key: name, mask, low, index } of computed ? fields : []) {
        const compute = computed?.[name];
        if (compute) slot.live.push({ mask, low, index, compute });
      }
    }
  }
}

/** What a register holds after a bus write. Write-only bits are still set, for the model to see. */
function afterWrite({ masks }: PlacedRegister, previous: number, value: number): number {
  const replaced = masks['read-write'] | masks['write-only'];
  const kept = previous & ~replaced & ~(value & masks['write-1-to-clear']);
  return kept | (value & (replaced | masks['self-clearing']));
}
