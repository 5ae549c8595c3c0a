import type { Decoded } from '../../emulator/cpu/decoder';
import { DirectDatapath } from '../../emulator/cpu/direct-datapath';
import type { Datapath } from '../../emulator/cpu/instructions/datapath';
import { SR } from '../../emulator/cpu/special-registers';
import type { Size } from '../../emulator/memory/host-memory';
import type { CpuImage, Word } from './cpu-image';

/** The interpreter's arithmetic, which uses no state. */
const EXACT = DirectDatapath.prototype;

/** Where an instruction may send the CPU, other than on to the next. */
export interface Transfer {
  readonly target: number | undefined;
  /** Undefined for a branch whose condition is not known. */
  readonly isTaken: boolean | undefined;
}

/** Carries out instructions on an image. A value that is only moved keeps its location. */
export class ImageDatapath implements Datapath<Word> {
  private transfer?: Transfer;

  constructor(readonly image: CpuImage) {}

  get pc(): number {
    return this.image.pc;
  }

  /** Leaves the PC alone. What works on the core itself is passed over. */
  execute({ instruction, compute, a, b, c, d }: Decoded): Transfer | undefined {
    this.transfer = undefined;
    if (compute) compute(this, a, b, c, d);
    else if (/^(xsr|rer|get_gpio_in|[rp].tlb)/.test(instruction.name)) this.set(a, undefined);
    return this.transfer;
  }

  get(register: number): Word {
    return this.image.get(register);
  }
  set(register: number, word: Word): void {
    this.image.set(register, word);
  }
  special(number: number): Word {
    // The handlers that would clear pending interrupts are not run.
    return number === SR.INTERRUPT ? undefined : this.image.special(number);
  }
  setSpecial(number: number, word: Word): void {
    this.image.setSpecial(number, word);
  }
  cycleCount(): Word {
    return undefined;
  }
  hold(word: Word): Word {
    return word;
  }

  readonly add = this.lift((a, b) => EXACT.add(a, b));
  readonly sub = this.lift((a, b) => EXACT.sub(a, b));
  readonly mul = this.lift((a, b) => EXACT.mul(a, b));
  readonly mulHighSigned = this.lift((a, b) => EXACT.mulHighSigned(a, b));
  readonly mulHighUnsigned = this.lift((a, b) => EXACT.mulHighUnsigned(a, b));
  readonly divSigned = this.lift((a, b) => EXACT.divSigned(a, b));
  readonly divUnsigned = this.lift((a, b) => EXACT.divUnsigned(a, b));
  readonly remSigned = this.lift((a, b) => EXACT.remSigned(a, b));
  readonly remUnsigned = this.lift((a, b) => EXACT.remUnsigned(a, b));
  readonly xor = this.lift((a, b) => EXACT.xor(a, b));
  readonly shl = this.lift((a, b) => EXACT.shl(a, b));
  readonly shrUnsigned = this.lift((a, b) => EXACT.shrUnsigned(a, b));
  readonly shrSigned = this.lift((a, b) => EXACT.shrSigned(a, b));
  readonly funnel = this.lift((high, low, count) => EXACT.funnel(high, low, count));
  readonly clz = this.lift((a) => EXACT.clz(a));
  readonly eq = this.lift((a, b) => EXACT.eq(a, b));
  readonly ne = this.lift((a, b) => EXACT.ne(a, b));
  readonly ltSigned = this.lift((a, b) => EXACT.ltSigned(a, b));
  readonly ltUnsigned = this.lift((a, b) => EXACT.ltUnsigned(a, b));
  readonly geSigned = this.lift((a, b) => EXACT.geSigned(a, b));
  readonly geUnsigned = this.lift((a, b) => EXACT.geUnsigned(a, b));

  // MOV is an OR of a register with itself, and writing a special register masks the value.
  or(a: Word, b: Word): Word {
    return a === b ? a : this.lift((x, y) => EXACT.or(x, y))(a, b);
  }
  and(a: Word, b: Word): Word {
    return a === b || b === -1 ? a : this.lift((x, y) => EXACT.and(x, y))(a, b);
  }
  select(condition: Word, ifTrue: Word, ifFalse: Word): Word {
    const value = this.image.valueOf(condition);
    return value === undefined ? undefined : value ? ifTrue : ifFalse;
  }

  load(address: Word, size: Size): Word {
    const at = this.image.valueOf(address);
    if (size === 4 || at === undefined) return this.image.load(at);
    if ((at & 3) + size > 4) return undefined;
    return this.and(this.shrUnsigned(this.image.load(at & ~3), (at & 3) * 8), 2 ** (size * 8) - 1);
  }
  loadLiteral(address: number): Word {
    return this.image.valueOf(this.image.load(address));
  }
  store(address: Word, size: Size, word: Word): void {
    const at = this.image.valueOf(address);
    if (at !== undefined) this.image.stores.set(at - (at & 3), size === 4 && (at & 3) === 0 ? word : undefined);
  }

  jump(target: Word): void {
    this.transfer = { target: this.image.valueOf(target), isTaken: true };
  }
  branchIf(condition: Word, target: number): void {
    const value = this.image.valueOf(condition);
    this.transfer = { target: target >>> 0, isTaken: value === undefined ? undefined : value !== 0 };
  }
  trapIf(): void {}
  mayUnmaskInterrupts(): void {}

  /** The result is known if all the operands are. */
  private lift(operation: (...values: number[]) => number): (...words: Word[]) => Word {
    return (...words) => {
      const values = words.map((word) => this.image.valueOf(word));
      return values.every((value) => value !== undefined) ? operation(...values.map((value) => value | 0)) : undefined;
    };
  }
}
