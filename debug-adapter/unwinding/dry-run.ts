import type { Decoded } from '../../emulator/cpu/decoder';
import { SR } from '../../emulator/cpu/special-registers';
import type { Program } from '../debuginfo/program';
import { describeCause, describeLevel } from './causes';
import { GROUP, type CpuImage } from './cpu-image';
import { ImageDatapath, type Transfer } from './image-datapath';
import { callIncrementOf, followsCall, isWindowedLink, returnAddress, usesWindows, type Outer } from './links';
import { contextOnStack } from './saved-context';

const MAX_INSTRUCTIONS = 3000;
/** More rounds than spilling all windows takes. A longer loop is left early. */
const MAX_ROUNDS = 20;
/** Before it panics, ESP-IDF puts reasons of its own in EXCCAUSE. */
const LAST_PANIC_REASON = 7;
/** What a CALL0 function need not preserve. */
const SCRATCH_REGISTERS = { first: 2, last: 11 } as const;

interface Path {
  readonly image: CpuImage;
  /** The return addresses of the CALL0s that it has followed. */
  readonly calls: readonly number[];
}

const DEAD_END = Symbol('dead end');
type Step = Outer | typeof DEAD_END | undefined;

/**
 * Finds where code without a register window goes back to, by running it on an image until it returns. That works from
 * any instruction of any handler or CALL0 function, however it lays out its frame. Windowed calls are taken to return
 * and to do nothing. Where a condition is not known, both ways are tried.
 */
export class DryRun {
  /** For when no way out is found: the interrupted code, from a frame that was passed on the way. */
  lastResort?: Outer;
  private readonly untried: Path[] = [];
  private readonly rounds = new Map<string, number>();
  private datapath: ImageDatapath;
  private calls: readonly number[] = [];

  constructor(
    private readonly program: Program,
    start: CpuImage,
    private readonly call0: 'follow' | 'skip',
  ) {
    this.datapath = new ImageDatapath(start.copy());
  }

  findWayOut(): Outer | undefined {
    this.noteContext();
    for (let count = 0; count < MAX_INSTRUCTIONS; count++) {
      const step = this.step(this.program.instructionAt(this.image.pc));
      if (step === undefined) continue;
      if (step !== DEAD_END) return step;
      const other = this.untried.pop();
      if (!other) return undefined;
      this.datapath = new ImageDatapath(other.image);
      this.calls = other.calls;
    }
    return undefined;
  }

  private get image(): CpuImage {
    return this.datapath.image;
  }

  private step(decoded: Decoded): Step {
    const { image } = this;
    const { name, flow, implicitRegister = 0, cause } = decoded.instruction;
    const next = image.pc + decoded.length;
    if (cause !== undefined && name !== 'syscall') return DEAD_END;
    if (name === 'entry') image.enterWindow(callIncrementOf(image), this.datapath.sub(image.get(decoded.a), decoded.b));
    const transfer = this.datapath.execute(decoded);
    if (flow === 'return') return this.leave(decoded, transfer?.target);
    if (flow === 'call') return this.call(implicitRegister / GROUP, transfer?.target, next);
    if (transfer) return flow === 'branch' ? this.branch(transfer, next) : this.jump(transfer.target);
    image.pc = next;
    return undefined;
  }

  private jump(target: number | undefined): Step {
    if (target === undefined || !this.mayGo(target, MAX_ROUNDS)) return DEAD_END;
    this.image.pc = target;
    return undefined;
  }

  private branch({ target = 0, isTaken }: Transfer, next: number): Step {
    const [expected, other] = isTaken ? [target, next] : [next, target];
    const ways =
      isTaken !== undefined && this.mayGo(expected, MAX_ROUNDS)
        ? [expected]
        : [expected, other].filter((way) => this.mayGo(way, 1));
    if (ways.length === 0) return DEAD_END;
    if (ways.length > 1) this.keepForLater(ways[1]);
    this.image.pc = ways[0];
    return undefined;
  }

  private call(size: number, target: number | undefined, next: number): Step {
    const { image } = this;
    if (size === 0 && this.call0 === 'follow' && target !== undefined) {
      this.calls = [...this.calls, next];
      return this.jump(target);
    }
    if (size > 0) {
      this.noteContext();
      image.forgetCalleeRegisters(size);
    } else
      for (let index = SCRATCH_REGISTERS.first; index <= SCRATCH_REGISTERS.last; index++) image.set(index, undefined);
    image.pc = next;
    return undefined;
  }

  private leave({ instruction: { name }, a: level }: Decoded, target: number | undefined): Step {
    const { image } = this;
    switch (name) {
      case 'retw':
      case 'retw.n':
        return this.leaveWindow();
      case 'rfi':
        image.setSpecial(SR.PS, image.special(SR.EPS + level));
        return this.resume(image.valueOf(image.special(SR.EPC + level)), describeLevel(level));
      case 'rfe':
        return this.resume(target, describeCause(image.valueOf(image.special(SR.EXCCAUSE))));
      case 'rfde':
        return this.resume(target, 'double exception');
      case 'rfwo':
        return this.resume(target, 'window overflow');
      case 'rfwu':
        return this.resume(target, 'window underflow');
      default:
        return this.leaveCall0(target);
    }
  }

  private resume(pc: number | undefined, interruptedBy: string): Step {
    if (pc === undefined) return DEAD_END;
    this.image.pc = pc;
    return { image: this.image, interruptedBy };
  }

  private leaveCall0(target: number | undefined): Step {
    if (target === undefined) return DEAD_END;
    const depth = this.calls.lastIndexOf(target);
    if (depth >= 0) this.calls = this.calls.slice(0, depth);
    else if (this.calls.length === 0 && followsCall(this.program, target, 0)) {
      this.image.pc = target;
      return { image: this.image, callSize: 0 };
    }
    // Handlers also use RET to jump.
    return this.jump(target);
  }

  private leaveWindow(): Step {
    const { image, program } = this;
    const link = image.a(0) ?? 0;
    const target = returnAddress(link);
    const callSize = link >>> 30;
    if (callSize === 0 || !image.leaveWindow(callSize)) return DEAD_END;
    // The ROM's handlers make up a link to their exit code.
    if (!isWindowedLink(program, link)) return usesWindows(program, target) === false ? this.jump(target) : DEAD_END;
    image.forgetCalleeRegisters(callSize);
    image.pc = target;
    return { image, callSize };
  }

  private mayGo(target: number, limit: number): boolean {
    const edge = `${this.calls.at(-1)} ${this.image.pc} ${target}`;
    const rounds = (this.rounds.get(edge) ?? 0) + 1;
    this.rounds.set(edge, rounds);
    return rounds <= limit;
  }

  private keepForLater(pc: number): void {
    const image = this.image.copy();
    image.pc = pc;
    this.untried.push({ image, calls: this.calls });
  }

  private noteContext(): void {
    const image = this.lastResort ? undefined : contextOnStack(this.image);
    if (!image) return;
    const cause = image.sr(SR.EXCCAUSE);
    this.lastResort = { image, interruptedBy: cause > LAST_PANIC_REASON ? describeCause(cause) : 'exception' };
  }
}
