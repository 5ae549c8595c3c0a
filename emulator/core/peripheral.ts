import type { Block, RegisterMap } from '../chip/declare';
import { withField, type PlacedField } from '../chip/register-layout';
import type { Clock, CycleTimer } from './clock';
import { afterWrite, RegisterBank, type BankedRegister } from './register-bank';
import { addFieldView, type LiveFields, type RegisterViews, type ViewOf, type WordCell } from './register-view';
import type { Timer } from './scheduler';
import type { Simulation } from './simulation';
import { clone, overwrite } from './state';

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

/** A register with the model's hooks looked up. */
interface Slot extends BankedRegister {
  readonly live: readonly { field: PlacedField; compute: (index: number, fieldIndex: number) => number | boolean }[];
  readonly onRead?: (index: number) => void;
  readonly onWrite?: (write: Write<WordCell>) => void;
  readonly writable?: (index: number) => boolean;
  previous?: WordCell;
}

/** A block as the bus and the debugger see it. */
export interface Device {
  readonly block: Block;
  readonly clocked: boolean;
  readonly heldInReset: boolean;
  /** Undefined where no register is declared. */
  registerAt(offset: number): BankedRegister | undefined;
  peek(offset: number): number;
  read(offset: number): number;
  write(offset: number, value: number): void;
  reset(): void;
  setGate(clocked: boolean, heldInReset: boolean): void;
}

/**
 * The base of every register block. A model overrides the hook tables that it needs and names fields through `regs`.
 * State, timers and clocks that it makes through the methods here are saved, reset and gated for it.
 */
export class Peripheral<M extends RegisterMap> implements Device {
  protected readonly regs: RegisterViews<M>;

  /** Runs after the register has taken the write. Write-only fields read as written until it returns. */
  protected readonly onWrite: WriteHandlers<M> = {};
  /** The side effect of a read, such as popping a FIFO. It runs after the value is taken, and never for a peek. */
  protected readonly onRead: PerRegister<M, void> = {};
  /** Fields that are computed for each read or peek. These functions must change nothing. */
  protected readonly live: LiveFields<M> = {};
  /** A write is dropped where this returns false. */
  protected readonly writable: PerRegister<M, boolean> = {};

  private readonly bank: RegisterBank<M>;
  private readonly gate;
  private readonly resetters: (() => void)[] = [];
  private readonly ownClocks: Clock[] = [];
  private resolvedSlots?: (Slot | undefined)[];

  constructor(
    readonly block: Block<M>,
    protected readonly sim: Simulation,
  ) {
    this.bank = new RegisterBank(block.registers);
    this.regs = this.bank.views;
    this.gate = sim.keep({ clocked: true, heldInReset: false, words: this.bank.words });
  }

  get clocked(): boolean {
    return this.gate.clocked;
  }

  get heldInReset(): boolean {
    return this.gate.heldInReset;
  }

  registerAt(offset: number): BankedRegister | undefined {
    return this.slots[offset >> 2];
  }

  peek(offset: number): number {
    const slot = this.slots[offset >> 2];
    if (!slot) return 0;
    let word = slot.cell.word;
    for (const { field, compute } of slot.live) word = withField(word, field, +compute(slot.placed.index, field.index));
    return word;
  }

  read(offset: number): number {
    const word = this.peek(offset);
    const slot = this.slots[offset >> 2];
    if (slot?.onRead) {
      slot.onRead(slot.placed.index);
      this.update();
    }
    return word;
  }

  write(offset: number, value: number): void {
    const slot = this.slots[offset >> 2];
    if (!slot || slot.writable?.(slot.placed.index) === false) return;
    const { sets, clears } = slot.placed.register;
    const targetKey = sets ?? clears;
    if (targetKey === undefined) {
      this.store(slot, afterWrite(slot.placed, slot.cell.word, value), value);
    } else {
      const { offset: first, repeat } = this.block.registers[targetKey];
      const target = this.slots[(first + slot.placed.index * (repeat?.stride ?? 0)) >> 2] as Slot;
      const bits = afterWrite(slot.placed, 0, value);
      this.store(target, sets ? target.cell.word | bits : target.cell.word & ~bits, value);
      this.store(slot, bits, value);
    }
    this.update();
  }

  reset(): void {
    this.bank.reset();
    for (const reset of this.resetters) reset();
    this.onReset();
    this.update();
  }

  setGate(clocked: boolean, heldInReset: boolean): void {
    if (clocked === this.gate.clocked && heldInReset === this.gate.heldInReset) return;
    const entersReset = heldInReset && !this.gate.heldInReset;
    Object.assign(this.gate, { clocked, heldInReset });
    for (const clock of this.ownClocks) clock.setGated(!clocked || heldInReset);
    if (entersReset) this.reset();
  }

  /** Runs after registers, state and timers have been reset, and at power-on. */
  protected onReset(): void {}

  /** Recomputes outputs such as the interrupt line. It runs after each write, popping read, timer and reset. */
  protected update(): void {}

  /** Plain data that is saved, and that returns to this value on reset. */
  protected keep<T extends object>(state: T): T {
    const initial = clone(state);
    this.resetters.push(() => overwrite(state, initial));
    return this.sim.keep(state);
  }

  /** A clock that stops while the block is gated or held in reset. Point it at a source with `follow`. */
  protected clock(): Clock {
    const clock = this.sim.clock();
    this.ownClocks.push(clock);
    return clock;
  }

  /** A timer in plain time, for what no clock of the block paces. */
  protected timer(fire: () => void): Timer {
    return this.cancelOnReset(this.sim.timer(this.thenUpdate(fire)));
  }

  protected cycleTimer(clock: Clock, fire: () => void): CycleTimer {
    return this.cancelOnReset(clock.timer(this.thenUpdate(fire)));
  }

  /** The services above, for the parts of a block that are classes of their own, such as channels. */
  protected get host(): PartHost {
    return {
      sim: this.sim,
      keep: (state) => this.keep(state),
      clock: () => this.clock(),
      timer: (fire) => this.timer(fire),
      cycleTimer: (clock, fire) => this.cycleTimer(clock, fire),
      update: () => this.update(),
    };
  }

  private cancelOnReset<T extends Timer | CycleTimer>(timer: T): T {
    this.resetters.push(() => timer.cancel());
    return timer;
  }

  private thenUpdate(action: () => void): () => void {
    return () => {
      action();
      this.update();
    };
  }

  private store(slot: Slot, word: number, value: number): void {
    const { cell, placed, onWrite } = slot;
    const before = cell.word;
    cell.word = word;
    if (onWrite) {
      const previous = (slot.previous ??= addFieldView({ word: 0 }, placed));
      previous.word = before;
      onWrite({ index: placed.index, value: value >>> 0, previous });
    }
    cell.word &= ~placed.masks['write-only'];
  }

  /** Resolved on first use, because a subclass sets its hook tables after this constructor. */
  private get slots(): (Slot | undefined)[] {
    return (this.resolvedSlots ??= this.resolveSlots());
  }

  private resolveSlots(): (Slot | undefined)[] {
    const slots: (Slot | undefined)[] = [];
    for (const { placed, cell } of this.bank.registers) {
      const computed = (this.live[placed.key] ?? {}) as Record<string, Slot['live'][number]['compute'] | undefined>;
      slots[placed.offset >> 2] = {
        placed,
        cell,
        live: placed.fields.flatMap((field) => {
          const compute = computed[field.key];
          return compute ? [{ field, compute }] : [];
        }),
        onRead: this.onRead[placed.key],
        onWrite: this.onWrite[placed.key] as Slot['onWrite'],
        writable: this.writable[placed.key],
        previous: undefined,
      };
    }
    return slots;
  }
}

export interface PartHost {
  readonly sim: Simulation;
  keep<T extends object>(state: T): T;
  clock(): Clock;
  timer(fire: () => void): Timer;
  cycleTimer(clock: Clock, fire: () => void): CycleTimer;
  /** For a part that acts on something other than a write or a timer, such as an edge. */
  update(): void;
}
