import { AR_ADDRESS, SR_ADDRESS } from '../registers';
import { SR } from '../special-registers';
import { code, get, load, Op, set, store, unsigned, type Code, type Value } from './wasm';

/** a0 to a15, and SAR, which compiled code keeps in locals just like them. */
export const SAR_SLOT = 16;
const SLOTS = 17;

/** The locals of a compiled function. The first two are its parameters. */
export const Local = {
  region: 0,
  window: 1,
  budget: 2,
  /** `relativeFrames`, or 0 while windows are off. Unless it is 0, it and `window` outrank the special registers. */
  frames: 3,
  address: 4,
  tlbEntry: 5,
  firstTemporary: 6,
  firstSlot: 10,
} as const;
export const LOCAL_COUNT = Local.firstSlot + SLOTS;

/** What is known at a point of a region, whichever way led there. */
export interface Knowledge {
  /** A bit for each slot whose local is up to date. */
  readonly loaded: number;
  /** Window checks up to this reach have passed. */
  readonly checkedReach: number;
}

export const NOTHING_KNOWN: Knowledge = { loaded: 0, checkedReach: 0 };

/**
 * Collects the code of one function. Registers are read from locals, and written back to memory before any way out and
 * at the end of each block. So an exit is a bare branch, and no value has to stay alive for its sake.
 */
export class FunctionWriter {
  readonly bytes: number[] = [];
  checkedReach = 0;
  /** Slots that an innermost loop keeps in locals only. Whoever leaves the loop stores them. */
  deferred = 0;
  private loaded = 0;
  private unwritten = 0;
  private temporaries = 0;
  /** Slots that this block has set to a constant. */
  private readonly constants = new Map<number, number>();
  /** The enclosing blocks, loops and ifs, innermost last. */
  private readonly labels: unknown[] = [];

  emit(piece: Code): void {
    for (let index = 0; index < piece.length; index++) this.bytes.push(piece[index]);
  }

  get knowledge(): Knowledge {
    return { loaded: this.loaded, checkedReach: this.checkedReach };
  }

  set knowledge({ loaded, checkedReach }: Knowledge) {
    this.loaded = loaded;
    this.checkedReach = checkedReach;
  }

  open(opcode: number, result: number, label?: unknown): void {
    this.bytes.push(opcode, result);
    this.labels.push(label);
  }

  close(): void {
    this.bytes.push(Op.end);
    this.labels.pop();
  }

  encloses(label: unknown): boolean {
    return this.labels.includes(label);
  }

  depthOf(label: unknown): Code {
    return unsigned(this.labels.length - 1 - this.labels.lastIndexOf(label));
  }

  branch(label: unknown, condition?: Code): void {
    if (condition) this.emit(condition);
    this.bytes.push(condition ? Op.brIf : Op.br);
    this.emit(this.depthOf(label));
  }

  /** Branches to a block that takes a value. */
  leave(label: unknown, value: Value, condition?: Code): void {
    this.writeBack();
    this.emit(code(value));
    this.branch(label, condition);
    if (condition) this.bytes.push(Op.drop);
  }

  beginBlock(): void {
    this.constants.clear();
  }

  constantIn(slot: number): number | undefined {
    return this.constants.get(slot);
  }

  read(slot: number): Code {
    if (!(this.loaded & (1 << slot))) {
      this.emit(
        set(Local.firstSlot + slot, slot === SAR_SLOT ? load(SAR_ADDRESS) : load(AR_ADDRESS + slot * 4, WINDOW)),
      );
      this.loaded |= 1 << slot;
    }
    return get(Local.firstSlot + slot);
  }

  write(slot: number, value: Value): void {
    this.emit(set(Local.firstSlot + slot, value));
    this.loaded |= 1 << slot;
    this.unwritten |= 1 << slot;
    if (typeof value === 'number') this.constants.set(slot, value);
    else this.constants.delete(slot);
  }

  writeBack(): void {
    this.storeSlots(this.unwritten & ~this.deferred);
    this.unwritten = 0;
  }

  storeSlots(slots: number): void {
    for (let slot = 0; slots >> slot !== 0; slot++) {
      if (!(slots & (1 << slot))) continue;
      const value = get(Local.firstSlot + slot);
      this.emit(slot === SAR_SLOT ? store(SAR_ADDRESS, value) : store(AR_ADDRESS + slot * 4, value, WINDOW));
    }
  }

  /** Computes a value now. No instruction needs more than the few temporaries that this cycles through. */
  hold(value: Code): Code {
    const local = Local.firstTemporary + (this.temporaries++ % (Local.firstSlot - Local.firstTemporary));
    this.emit(set(local, value));
    return get(local);
  }
}

const SAR_ADDRESS = SR_ADDRESS + SR.SAR * 4;
const WINDOW = get(Local.window);
