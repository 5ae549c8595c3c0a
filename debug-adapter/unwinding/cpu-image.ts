import { WINDOW_POSITIONS } from '../../emulator/cpu/registers';
import { SR } from '../../emulator/cpu/special-registers';
import { wrapPosition } from '../../emulator/cpu/windows';
import type { Machine } from '../../emulator/machine';

/** Where the chip holds a value now. The kinds and keys are those of the inputs that change it. */
export type RegisterLocation =
  | { readonly kind: 'address-register'; readonly index: number }
  | { readonly kind: 'special-register'; readonly number: number }
  | { readonly kind: 'memory'; readonly address: number };

/** A value that has been worked out, one that the chip holds somewhere, or one that is not known. */
export type Word = number | RegisterLocation | undefined;

export const WINDOW_SIZE = 16;
/** WINDOWBASE counts in groups of registers. */
export const GROUP = 4;
/** A frame's a0 to a3 are spilled just below its callee's stack pointer. */
const BASE_SAVE_AREA = 16;

const PHYSICAL: readonly Word[] = Array.from({ length: WINDOW_POSITIONS * GROUP }, (_, index) => ({
  kind: 'address-register',
  index,
}));

/** The CPU as it will be once some calls and handlers have returned. Changing it leaves the chip alone. */
export class CpuImage {
  private constructor(
    private readonly machine: Machine,
    public pc: number,
    private readonly ar: Word[],
    /** Those that differ from the chip's. */
    private readonly specials = new Map<number, Word>(),
    /** Words of memory that differ from the chip's, by address. */
    readonly stores = new Map<number, Word>(),
  ) {}

  static running(machine: Machine): CpuImage {
    return new CpuImage(machine, machine.cpu.core.registers.pc, PHYSICAL.slice());
  }

  /** With one window of unknown registers, whose callers are all on the stack. */
  static blank(machine: Machine, pc: number): CpuImage {
    const image = new CpuImage(machine, pc, Array<Word>(PHYSICAL.length).fill(undefined));
    image.setSpecial(SR.WINDOWBASE, 0);
    image.setSpecial(SR.WINDOWSTART, 1);
    for (const number of [SR.PS, SR.EPC + 1, SR.EXCSAVE + 1, SR.EXCCAUSE]) image.setSpecial(number, undefined);
    return image;
  }

  copy(): CpuImage {
    return new CpuImage(this.machine, this.pc, this.ar.slice(), new Map(this.specials), new Map(this.stores));
  }

  /** Unsigned. */
  valueOf(word: Word): number | undefined {
    if (typeof word !== 'object') return word === undefined ? word : word >>> 0;
    if (word.kind === 'memory') return this.machine.memory.peekWord(word.address);
    const { ar, sr } = this.machine.cpu.core.registers;
    return (word.kind === 'address-register' ? ar[word.index] : sr[word.number]) >>> 0;
  }

  get(register: number): Word {
    return this.ar[(this.base * GROUP + register) % PHYSICAL.length];
  }

  set(register: number, word: Word): void {
    this.ar[(this.base * GROUP + register) % PHYSICAL.length] = word;
  }

  a(register: number): number | undefined {
    return this.valueOf(this.get(register));
  }

  special(number: number): Word {
    return this.specials.has(number) ? this.specials.get(number) : { kind: 'special-register', number };
  }

  setSpecial(number: number, word: Word): void {
    this.specials.set(number, word);
  }

  /** 0 if it is not known. */
  sr(number: number): number {
    return this.valueOf(this.special(number)) ?? 0;
  }

  load(base: number | undefined, offset = 0): Word {
    if (base === undefined) return undefined;
    const address = (base + offset) >>> 0;
    return this.stores.has(address) ? this.stores.get(address) : { kind: 'memory', address };
  }

  /** As ENTRY does. */
  enterWindow(size: number, stackPointer: Word): void {
    this.setSpecial(SR.WINDOWBASE, wrapPosition(this.base + size));
    this.markLive(true);
    this.set(1, stackPointer);
  }

  /** As RETW and the underflow handler do. False if the caller's stack pointer cannot be right. */
  leaveWindow(size: number): boolean {
    const calleeStackPointer = this.a(1);
    this.markLive(false);
    this.setSpecial(SR.WINDOWBASE, wrapPosition(this.base - size));
    if (this.isLive(0)) return true;
    this.markLive(true);
    for (let index = 0; index < GROUP; index++)
      this.set(index, this.load(calleeStackPointer, index * 4 - BASE_SAVE_AREA));
    // The others are at the top of its own frame, which ends at its caller's stack pointer.
    const frameEnd = this.valueOf(this.load(this.a(1), 4 - BASE_SAVE_AREA));
    for (let index = GROUP; index < size * GROUP; index++)
      this.set(index, this.load(frameEnd, (index - GROUP) * 4 - size * BASE_SAVE_AREA));
    // Stacks grow down, so this also ends a chain that has become a loop.
    return (this.a(1) ?? 0) > (calleeStackPointer ?? Infinity);
  }

  /** For those that a windowed call gives away. The oldest frames may still be in some of them, and stay. */
  forgetCalleeRegisters(size: number): void {
    for (let index = size * GROUP; index < WINDOW_SIZE && !this.isLive(Math.floor(index / GROUP)); index++)
      this.set(index, undefined);
  }

  private get base(): number {
    return wrapPosition(this.sr(SR.WINDOWBASE));
  }

  private isLive(distance: number): boolean {
    return ((this.sr(SR.WINDOWSTART) >> wrapPosition(this.base + distance)) & 1) === 1;
  }

  private markLive(isLive: boolean): void {
    const starts = this.sr(SR.WINDOWSTART);
    this.setSpecial(SR.WINDOWSTART, isLive ? starts | (1 << this.base) : starts & ~(1 << this.base));
  }
}
