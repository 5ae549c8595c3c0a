import { TLB_TABLE, type Size } from '../../memory/host-memory';
import * as tlb from '../../memory/tlb';
import type { Datapath } from '../instructions/datapath';
import { CCOUNT_BASE_ADDRESS } from '../registers';
import { SR } from '../special-registers';
import { Exit, exitCode, setSpecial, special } from './abi';
import { Local, SAR_SLOT, type FunctionWriter } from './function-writer';
import * as w from './wasm';
import { Op, type Code, type Value } from './wasm';

/** The labels of the two ways out of a region: with the next PC, and with an exit code. */
export const LEAVE = 'leave';
export const BAIL = 'bail';

const widen = (value: Value, extension: number = Op.extendUnsigned): Code => w.join(w.code(value), extension);
const BY_32 = [Op.const64, 32];

const mulHigh =
  (extension: number) =>
  (a: Code, b: Code): Code =>
    w.join(widen(a, extension), widen(b, extension), Op.mul64, BY_32, Op.shrUnsigned64, Op.wrap);

/** Turns an instruction's meaning into WebAssembly. Anything unusual leaves the region before the instruction acts. */
export class EmittingDatapath implements Datapath<Code> {
  pc = 0;
  /** The block's budget is taken at its start. This much of it is for this instruction and those after it. */
  cyclesLeftInBlock = 0;
  /** Set by a conditional branch. */
  condition?: Code;
  /** Set by a jump. */
  target?: Value;

  constructor(
    private readonly writer: FunctionWriter,
    private readonly literalAt: (address: number) => number,
  ) {}

  readonly add = w.add;
  readonly sub = w.sub;
  readonly mul = w.mul;
  readonly mulHighSigned = mulHigh(Op.extendSigned);
  readonly mulHighUnsigned = mulHigh(Op.extendUnsigned);
  readonly divUnsigned = w.divUnsigned;
  readonly remSigned = w.remSigned;
  readonly remUnsigned = w.remUnsigned;
  readonly and = w.and;
  readonly or = w.or;
  readonly xor = w.xor;
  readonly shl = w.shl;
  readonly shrUnsigned = w.shrUnsigned;
  readonly shrSigned = w.shrSigned;
  readonly eq = w.eq;
  readonly ne = w.ne;
  readonly ltSigned = w.ltSigned;
  readonly ltUnsigned = w.ltUnsigned;
  readonly geSigned = w.geSigned;
  readonly geUnsigned = w.geUnsigned;
  readonly select = w.select;

  /** Leaves the region with nothing of this instruction done. */
  exit(reason: Exit, condition?: Code): void {
    this.writer.leave(BAIL, exitCode(reason, this.pc, this.cyclesLeftInBlock), condition);
  }

  get(register: number): Code {
    return this.writer.read(register);
  }

  set(register: number, value: Value): void {
    this.writer.write(register, value);
  }

  special(number: number): Code {
    return number === SR.SAR ? this.writer.read(SAR_SLOT) : special(number);
  }

  setSpecial(number: number, value: Value): void {
    if (number === SR.SAR) this.writer.write(SAR_SLOT, value);
    else this.writer.emit(setSpecial(number, value));
  }

  cycleCount(): Code {
    return w.sub(w.load(CCOUNT_BASE_ADDRESS), w.add(w.get(Local.budget), this.cyclesLeftInBlock));
  }

  hold(value: Code): Code {
    return this.writer.hold(value);
  }

  /** WebAssembly traps on the one quotient that overflows. */
  divSigned(a: Code, b: Code): Code {
    return w.join(w.eq(b, -1), Op.if, w.I32, w.sub(0, a), Op.else, w.divSigned(a, b), Op.end);
  }

  funnel(high: Value, low: Value, count: Code): Code {
    return w.join(widen(high), BY_32, Op.shl64, widen(low), Op.or64, widen(count), Op.shrUnsigned64, Op.wrap);
  }

  clz(a: Code): Code {
    return w.join(a, Op.clz);
  }

  load(address: Code, size: Size): Code {
    return w.load(0, this.translate(address, size, tlb.READ_TAG), size);
  }

  loadLiteral(address: number): number {
    return this.literalAt(address);
  }

  store(address: Code, size: Size, value: Code): void {
    this.writer.emit(w.store(0, value, this.translate(address, size, tlb.WRITE_TAG), size));
  }

  jump(target: Value): void {
    this.target = target;
  }

  branchIf(condition: Code): void {
    this.condition = condition;
  }

  trapIf(condition: Code): void {
    this.exit(Exit.Interpret, condition);
  }

  mayUnmaskInterrupts(): void {
    this.exit(Exit.Interpret, w.and(special(SR.INTERRUPT), special(SR.INTENABLE)));
  }

  /** The host address, after leaving the region on a TLB miss. */
  private translate(address: Code, size: Size, tag: number): Code {
    const entryOffset = w.and(
      w.shrUnsigned(w.tee(Local.address, address), tlb.PAGE_BITS - tlb.TLB_ENTRY_BITS),
      (tlb.TLB_ENTRIES - 1) << tlb.TLB_ENTRY_BITS,
    );
    const entryTag = w.load(TLB_TABLE.start + tag, w.tee(Local.tlbEntry, entryOffset));
    this.exit(Exit.Interpret, w.ne(entryTag, w.and(w.get(Local.address), tlb.tagMask(size))));
    return w.add(w.get(Local.address), w.load(TLB_TABLE.start + tlb.DELTA, w.get(Local.tlbEntry)));
  }
}
