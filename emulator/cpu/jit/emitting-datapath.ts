import { internalOffset } from '../../memory/bus';
import { TLB_TABLE, type Size } from '../../memory/host-memory';
import * as tlb from '../../memory/tlb';
import { MAIN_RAM_START, Reach } from '../access-profile';
import type { Datapath } from '../instructions/datapath';
import { PS_MASKING } from '../interrupts';
import { BUDGET_ADDRESS, CCOUNT_BASE_ADDRESS, PC_ADDRESS, WINDOW_POSITIONS } from '../registers';
import { SR } from '../special-registers';
import {
  DIRECT_SPAN_ADDRESS,
  Exit,
  exitCode,
  GROUP_SHIFT,
  HostCall,
  REFUSED_ADDRESS,
  setSpecial,
  special,
  UNMASKED_LINES_ADDRESS,
} from './abi';
import { Local, SAR_SLOT, type FunctionWriter } from './function-writer';
import * as w from './wasm';
import { Op, type Code, type Value } from './wasm';

/** The labels of the two ways out of a function: with the next PC, and with an exit code. */
export const LEAVE = 'leave';
export const BAIL = 'bail';

const isWindowState = (number: number): boolean => number === SR.WINDOWBASE || number === SR.WINDOWSTART;

/** Brings WINDOWBASE and WINDOWSTART up to date from the locals. */
export const storeWindowState = w.when(
  w.get(Local.frames),
  setSpecial(SR.WINDOWBASE, w.and(w.shrUnsigned(w.get(Local.window), GROUP_SHIFT), WINDOW_POSITIONS - 1)),
  setSpecial(
    SR.WINDOWSTART,
    w.shrUnsigned(w.rotateLeft(w.get(Local.frames), w.shrUnsigned(w.get(Local.window), GROUP_SHIFT)), WINDOW_POSITIONS),
  ),
);

const widen = (value: Value, extension: number = Op.extendUnsigned): Code => w.join(w.code(value), extension);
const BY_32 = [Op.const64, 32];
const HOST_MAIN_RAM = internalOffset(MAIN_RAM_START);
/** After a hit in the TLB. */
const HOST_ADDRESS = w.add(w.get(Local.address), w.load(TLB_TABLE.start + tlb.DELTA, w.get(Local.tlbEntry)));

const mulHigh =
  (extension: number) =>
  (a: Code, b: Code): Code =>
    w.join(widen(a, extension), widen(b, extension), Op.mul64, BY_32, Op.shrUnsigned64, Op.wrap);

/** Turns an instruction's meaning into WebAssembly. Anything unusual leaves the region before the instruction acts. */
export class EmittingDatapath implements Datapath<Code> {
  pc = 0;
  /** The block's budget is taken at its start. This much of it is for this instruction and those after it. */
  cyclesLeftInBlock = 0;
  reach: Reach = Reach.MainRam;
  /** Set by a conditional branch. */
  condition?: Code;
  /** Set by a jump. */
  target?: Value;
  /** Set by a jump after which only the dispatcher can sometimes go on. */
  needsDispatcher?: Code;
  private bailLabel: unknown = BAIL;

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

  beginBlock(pc: number, length: number, bailLabel: unknown): void {
    this.pc = pc;
    this.cyclesLeftInBlock = length;
    this.bailLabel = bailLabel;
    this.condition = this.target = this.needsDispatcher = undefined;
  }

  /** Leaves the region with nothing of this instruction done. */
  exit(reason: Exit, condition?: Code): void {
    this.writer.leave(this.bailLabel, exitCode(reason, this.pc, this.cyclesLeftInBlock), condition);
  }

  get(register: number): Code {
    return this.writer.read(register);
  }

  set(register: number, value: Value): void {
    this.writer.write(register, value);
  }

  special(number: number): Code {
    if (isWindowState(number)) this.writer.emit(storeWindowState);
    return number === SR.SAR ? this.writer.read(SAR_SLOT) : special(number);
  }

  setSpecial(number: number, value: Value): void {
    if (isWindowState(number)) this.writer.emit(w.join(storeWindowState, w.set(Local.frames, 0)));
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
    if (this.reach !== Reach.MainRam) return this.access(address, size, w.load(0, HOST_ADDRESS, size));
    const offset = w.tee(Local.address, w.sub(address, MAIN_RAM_START));
    this.exit(Exit.Interpret, w.geUnsigned(offset, w.load(DIRECT_SPAN_ADDRESS)));
    return w.load(HOST_MAIN_RAM, w.get(Local.address), size);
  }

  loadLiteral(address: number): number {
    return this.literalAt(address);
  }

  store(address: Code, size: Size, value: Code): void {
    this.writer.emit(this.access(address, size, w.store(0, value, HOST_ADDRESS, size), value));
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

  mayUnmaskInterrupts(ps: Code): void {
    const unmasked = w.load(UNMASKED_LINES_ADDRESS, w.shl(w.and(ps, PS_MASKING), 2));
    this.exit(Exit.Interpret, w.and(w.and(special(SR.INTERRUPT), special(SR.INTENABLE)), unmasked));
  }

  /** Makes a load or store: `direct` where the TLB has the page, else through the host or the interpreter. */
  private access(address: Code, size: Size, direct: Code, stored?: Code): Code {
    const { writer } = this;
    const entryOffset = w.and(
      w.shrUnsigned(w.tee(Local.address, address), tlb.PAGE_BITS - tlb.TLB_ENTRY_BITS),
      (tlb.TLB_ENTRIES - 1) << tlb.TLB_ENTRY_BITS,
    );
    const tag = w.load(TLB_TABLE.start + (stored ? tlb.WRITE_TAG : tlb.READ_TAG), w.tee(Local.tlbEntry, entryOffset));
    const misses = w.ne(tag, w.and(w.get(Local.address), tlb.tagMask(size)));
    if (this.reach !== Reach.Devices || size !== 4) {
      this.exit(Exit.Interpret, misses);
      return direct;
    }
    writer.writeBack();
    writer.emit(misses);
    writer.open(Op.if, w.NO_RESULT);
    this.callDevice(stored);
    writer.emit(w.join(Op.else, stored ? direct : w.set(Local.address, direct)));
    writer.close();
    return stored ? [] : w.get(Local.address);
  }

  /** Leaves what was loaded in the address local. The host sees the PC and the budget as the interpreter shows them. */
  private callDevice(stored?: Code): void {
    const { writer } = this;
    writer.emit(w.join(w.store(PC_ADDRESS, this.pc), w.store(BUDGET_ADDRESS, w.add(w.get(Local.budget), 1))));
    writer.emit(
      w.set(
        Local.address,
        w.join(w.get(Local.address), w.code(stored ?? 0), Op.call, stored ? HostCall.store : HostCall.load),
      ),
    );
    this.exit(Exit.Interpret, w.load(REFUSED_ADDRESS));
    writer.emit(w.set(Local.budget, w.sub(w.load(BUDGET_ADDRESS), 1)));
  }
}
