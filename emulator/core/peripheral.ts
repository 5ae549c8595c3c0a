import type { Block, RegisterMap } from '../chip/declare';
import type { Clock, CycleTimer } from './clock';
import {
  RegisterBank,
  type BankedRegister,
  type PerRegister,
  type Shortcut,
  type WriteHandlers,
} from './register-bank';
import type { LiveFields, RegisterViews } from './register-view';
import type { Timer } from './scheduler';
import type { Simulation } from './simulation';
import { clone, overwrite } from './state';

export type { PerRegister, Write, WriteHandlers } from './register-bank';

export interface Gate {
  readonly clocked: boolean;
  readonly heldInReset: boolean;
}

/** A block as the bus and the debugger see it. */
export interface Device {
  readonly block: Block;
  /** Always the same object. */
  readonly gate: Gate;
  /** Undefined where no register is declared. */
  registerAt(offset: number): BankedRegister | undefined;
  peek(offset: number): number;
  read(offset: number): number;
  write(offset: number, value: number): void;
  /** Undefined where `read` or `write` does more than the register's own hooks. */
  shortcutTo(offset: number, direction: 'read' | 'write'): Shortcut | undefined;
  reset(): void;
  setGate(clocked: boolean, heldInReset: boolean): void;
}

/**
 * The base of every register block. A model overrides the hook tables that it needs and names fields through `regs`.
 * State, timers and clocks that it makes through the methods here are saved, reset and gated for it.
 */
export class Peripheral<M extends RegisterMap> implements Device {
  readonly gate;
  protected readonly regs: RegisterViews<M>;

  /** Runs after the register has taken the write. Write-only fields read as written until it returns. */
  protected readonly onWrite: WriteHandlers<M> = {};
  /** The side effect of a read, such as popping a FIFO. It runs after the value is taken, and never for a peek. */
  protected readonly onRead: PerRegister<M, void> = {};
  /** Looks at a read for findings. It changes nothing, so a loop that polls the register can still be skipped. */
  protected readonly checkRead: PerRegister<M, void> = {};
  /** Fields that are computed for each read or peek. These functions must change nothing. */
  protected readonly live: LiveFields<M> = {};
  /** A write is dropped where this returns false. */
  protected readonly writable: PerRegister<M, boolean> = {};

  private readonly bank: RegisterBank<M>;
  private readonly resetters: (() => void)[] = [];
  private readonly ownClocks: Clock[] = [];

  constructor(
    readonly block: Block<M>,
    protected readonly sim: Simulation,
  ) {
    this.bank = new RegisterBank(block.registers, () => {
      const { onWrite, onRead, checkRead, live, writable } = this;
      return { onWrite, onRead, checkRead, live, writable, update: () => this.update() };
    });
    this.regs = this.bank.createViews();
    this.gate = sim.keep({ clocked: true, heldInReset: false, words: this.bank.words });
  }

  get clocked(): boolean {
    return this.gate.clocked;
  }

  get heldInReset(): boolean {
    return this.gate.heldInReset;
  }

  registerAt(offset: number): BankedRegister | undefined {
    return this.bank.registerAt(offset);
  }

  peek(offset: number): number {
    return this.bank.peek(offset);
  }

  read(offset: number): number {
    return this.bank.read(offset);
  }

  write(offset: number, value: number): void {
    this.bank.write(offset, value);
  }

  shortcutTo(offset: number, direction: 'read' | 'write'): Shortcut | undefined {
    return this[direction] === Peripheral.prototype[direction] ? this.bank.shortcutTo(offset) : undefined;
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
