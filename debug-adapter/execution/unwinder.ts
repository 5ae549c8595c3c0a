import { Cause } from '../../emulator/cpu/exceptions';
import { PS, SR } from '../../emulator/cpu/special-registers';
import type { Machine } from '../../emulator/machine';
import type { Program } from '../debuginfo/program';
import { CpuImage, GROUP, WINDOW_SIZE, type RegisterLocation, type Word } from '../unwinding/cpu-image';
import { DryRun } from '../unwinding/dry-run';
import { callIncrementOf, isWindowedLink, returnAddress, usesWindows, type Outer } from '../unwinding/links';
import { callerByPrologue } from '../unwinding/prologue';
import { contextOfTask } from '../unwinding/saved-context';
import { beforeVector, offsetInVector } from '../unwinding/vectors';

export type { RegisterLocation };

/** Its registers are read from the chip when they are asked for, so it holds only until the chip runs. */
export interface Frame {
  /** Where execution goes on. */
  readonly pc: number;
  /** It is waiting for the call before `pc` to return. */
  readonly isCaller: boolean;
  /** Set where the frame inside it is a handler: "interrupt", "exception: LoadProhibited", "window overflow". */
  readonly interruptedBy?: string;
  /** The next frame out: its caller, or what it has interrupted. */
  readonly outer?: Frame;
  readonly caller?: Frame;
  /** The canonical frame address: the stack pointer as it was at the call. */
  readonly cfa: number | undefined;
  /** a0 to a15, unsigned. Undefined for those that its callee has taken over. */
  a(index: number): number | undefined;
  /** Undefined too where the value is not stored, but worked out. */
  locationOf(index: number): RegisterLocation | undefined;
}

const MAX_DEPTH = 1000;
/** A CALL0 function gives back its caller's a1, and a12 and up. */
const FIRST_PRESERVED = 12;

/** Follows calls, interrupts and exceptions outwards, by peeks alone. It ends where the chain stops making sense. */
export class Unwinder {
  constructor(
    private readonly machine: Machine,
    private readonly program: Program,
  ) {}

  /** Those of the running CPU, innermost first. Each is worked out only when it is asked for. */
  frames(): Generator<Frame> {
    return this.framesFrom({ image: CpuImage.running(this.machine) });
  }

  /** Those of a FreeRTOS task that is not running. */
  framesOfTask(topOfStack: number): Generator<Frame> {
    return this.framesFrom(contextOfTask(this.machine, topOfStack));
  }

  private *framesFrom(innermost: Outer | undefined): Generator<Frame> {
    for (let frame = innermost && this.toFrame(innermost, new Set()); frame; frame = frame.outer) yield frame;
  }

  /** `seen` identifies the frames inside it. */
  private toFrame(current: Outer, seen: Set<string>): Frame | undefined {
    const { image, callSize, interruptedBy } = current;
    const identity = `${image.pc} ${image.a(1)}`;
    if (seen.has(identity) || seen.size >= MAX_DEPTH) return undefined;
    seen.add(identity);
    let found: { readonly frame?: Frame } | undefined;
    const findOuter = (): Frame | undefined => {
      const outer = found ? undefined : this.outerOf(current);
      return (found ??= { frame: outer && this.toFrame(outer, seen) }).frame;
    };
    const findCfa = (caller?: Frame): number | undefined => caller?.a(1) ?? this.frameAddressByEntry(current);
    const word = (index: number): Word => (isKept(index, callSize) ? image.get(index) : undefined);
    return {
      pc: image.pc,
      isCaller: callSize !== undefined,
      interruptedBy,
      get outer() {
        return findOuter();
      },
      get caller() {
        return findOuter()?.isCaller ? findOuter() : undefined;
      },
      get cfa() {
        return findCfa(this.caller);
      },
      a: (index) => image.valueOf(word(index)),
      locationOf(index) {
        const location = word(index);
        return typeof location === 'object' ? location : undefined;
      },
    };
  }

  private outerOf(inner: Outer): Outer | undefined {
    const { image, callSize, interruptedBy } = inner;
    if (image.a(1) === undefined) return undefined;
    const isCaller = callSize !== undefined;
    const offset = isCaller ? undefined : offsetInVector(image);
    if (offset === 0) return beforeVector(image);
    if (!isCaller && this.isEntering(image)) return this.callerBeforeEntry(image);

    const hasWindow = usesWindows(this.program, isCaller ? image.pc - 1 : image.pc);
    const link = image.a(0);
    if ((hasWindow ?? !this.isInHandler(image)) && isWindowedLink(this.program, link)) return callerOf(image, link);
    if (hasWindow && link === 0) return undefined;

    const start = image.copy();
    // EXCCAUSE is about the latest exception alone, and C code takes these two in passing.
    const cause = image.sr(SR.EXCCAUSE);
    const isStale = isCaller && callSize > 0 && (cause === Cause.Alloca || cause === Cause.Syscall);
    if (isStale) start.setSpecial(SR.EXCCAUSE, undefined);
    const outer = this.runToReturn(start) ?? (offset === undefined ? undefined : beforeVector(image));
    if (outer?.interruptedBy?.startsWith('exception') && interruptedBy === undefined)
      outer.image.setSpecial(SR.EXCCAUSE, undefined);
    // A jump to nowhere leaves the frame of the function that made it.
    return outer ?? (hasWindow === false && isWindowedLink(this.program, link) ? callerOf(image, link) : undefined);
  }

  private runToReturn(start: CpuImage): Outer | undefined {
    const run = new DryRun(this.program, start, 'follow');
    return (
      run.findWayOut() ??
      run.lastResort ??
      new DryRun(this.program, start, 'skip').findWayOut() ??
      callerByPrologue(this.machine, this.program, start)
    );
  }

  private isInHandler(image: CpuImage): boolean {
    return (image.sr(SR.PS) & PS.EXCM) !== 0;
  }

  /** At an ENTRY, or where a call through a bad pointer has led. */
  private isEntering(image: CpuImage): boolean {
    const { name } = this.program.instructionAt(image.pc).instruction;
    if (name !== 'ill' && this.machine.bus.locate(image.pc, 'fetch') >= 0) return name === 'entry';
    const isInFunction = this.program.moduleAt(image.pc)?.functions.at(image.pc) !== undefined;
    if (isInFunction) return name === 'entry';
    return isWindowedLink(this.program, image.a(callIncrementOf(image) * GROUP));
  }

  /** Until ENTRY has run, the window is still the caller's. */
  private callerBeforeEntry(callee: CpuImage): Outer | undefined {
    const link = callee.a(callIncrementOf(callee) * GROUP);
    if (!isWindowedLink(this.program, link)) return undefined;
    const image = callee.copy();
    image.pc = returnAddress(link);
    return { image, callSize: link >>> 30 };
  }

  private frameAddressByEntry({ image, callSize }: Outer): number | undefined {
    const stackPointer = image.a(1);
    if (stackPointer === undefined) return undefined;
    const address = callSize === undefined ? image.pc : image.pc - 1;
    const start = this.program.moduleAt(address)?.functions.at(address)?.address;
    if (start === undefined) return undefined;
    const { instruction, b: frameSize } = this.program.instructionAt(start);
    return instruction.name === 'entry' ? stackPointer + (image.pc === start ? 0 : frameSize) : undefined;
  }
}

function callerOf(callee: CpuImage, link: number): Outer {
  const image = callee.copy();
  const callSize = link >>> 30;
  image.pc = returnAddress(link);
  if (!image.leaveWindow(callSize)) for (let index = 0; index < WINDOW_SIZE; index++) image.set(index, undefined);
  image.forgetCalleeRegisters(callSize);
  return { image, callSize };
}

/** Whether a register is still a frame's own while it waits for a call of this size. */
function isKept(index: number, callSize: number | undefined): boolean {
  if (callSize === 0) return index === 1 || (index >= FIRST_PRESERVED && index < WINDOW_SIZE);
  return index >= 0 && index < (callSize === undefined ? WINDOW_SIZE : callSize * GROUP);
}
