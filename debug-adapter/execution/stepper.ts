import type { Registers } from '../../emulator/cpu/registers';
import type { Machine } from '../../emulator/machine';
import type { Program } from '../debuginfo/program';
import { inlinesBeginningAt, isSameLine, type Origin, type Outlook } from './origin';
import type { Goal, Plan, Stop } from './plan';

export type Granularity = 'line' | 'instruction';

const DONE: Stop = { reason: 'step' };
/** A line that is not over after this many instructions is a loop, which is quicker to run than to step. */
const PATIENCE = 500;

const stopWith = ({ line, hiddenInlines }: Outlook): Stop => ({ reason: 'step', line, hiddenInlines });

/** Plans steps that end in the task and the frame in which they began. */
export class Stepper {
  private readonly registers: Registers;

  constructor(
    private readonly machine: Machine,
    private readonly program: Program,
  ) {
    this.registers = machine.cpu.core.registers;
  }

  /** Where there is no line, a step is one instruction. */
  *step(origin: Origin, direction: 'in' | 'over', granularity: Granularity): Plan {
    yield* this.awaitTurn(origin);
    if (granularity === 'instruction' || !origin.line) {
      yield* direction === 'in' ? this.instruction() : this.instructionOverCalls();
      return DONE;
    }
    if (direction === 'in' && origin.hiddenInlines > 0) return { ...DONE, hiddenInlines: origin.hiddenInlines - 1 };
    return yield* this.leave(origin, direction, (outlook) => !isSameLine(outlook.line, origin.line));
  }

  *stepOut(origin: Origin): Plan {
    const { outer, isInlined } = origin;
    if (outer && !isInlined) {
      yield this.inFrame([outer.pc], outer.stackPointer);
      return outer.isCaller ? this.stopAfterReturn() : DONE;
    }
    yield* this.awaitTurn(origin);
    return yield* this.leave(origin, 'over', ({ isOutside }) => isInlined && isOutside);
  }

  private *awaitTurn({ isRunning, pc, stackPointer }: Origin): Plan<void> {
    if (!isRunning) yield this.inFrame([pc], stackPointer);
  }

  /** Goes on to a statement that `isEnd` accepts, to the caller, or into a callee. */
  private *leave(origin: Origin, direction: 'in' | 'over', isEnd: (outlook: Outlook) => boolean): Plan {
    for (let count = 0; ; count++) {
      const { flow } = this;
      if (count === PATIENCE && direction === 'over' && origin.outer?.isCaller) return yield* this.run(origin, isEnd);
      if (flow === 'call' && direction === 'in') {
        const afterCall = this.nextInstruction;
        yield* this.instruction();
        if (this.hasLine(origin)) return yield* this.finishPrologue();
        yield afterCall;
      } else yield* this.instructionOverCalls();
      if (flow === 'return' && (this.hasLine(origin) || !origin.line)) return this.stopAfterReturn();
      const outlook = origin.outlookAt(this.registers.pc);
      if (outlook && isEnd(outlook)) return stopWith(outlook);
      if (outlook?.hiddenInlines && direction === 'in') return { ...DONE, hiddenInlines: outlook.hiddenInlines - 1 };
    }
  }

  /** The same as `leave` over calls, at full speed. */
  private *run(origin: Origin, isEnd: (outlook: Outlook) => boolean): Plan {
    const { registers } = this;
    const ends = new Map([...origin.statements()].filter(([, outlook]) => isEnd(outlook)));
    const here = this.inFrame([...ends.keys()], registers.a(1) >>> 0);
    const back = this.inFrame(origin.outer ? [origin.outer.pc] : [], origin.outer?.stackPointer);
    const isAt = (goal: Goal): boolean => goal.addresses.includes(registers.pc) && goal.isReached();
    yield { addresses: [...here.addresses, ...back.addresses], isReached: () => isAt(here) || isAt(back) };
    const outlook = isAt(here) ? ends.get(registers.pc) : undefined;
    return outlook ? stopWith(outlook) : this.stopAfterReturn();
  }

  private stopAfterReturn(): Stop {
    const { pc } = this.registers;
    return { ...DONE, hiddenInlines: Math.max(0, inlinesBeginningAt(this.program.moduleAt(pc), pc)) };
  }

  private *finishPrologue(): Plan {
    const { registers } = this;
    const start = registers.pc;
    const module = this.program.moduleAt(start);
    const callee = module?.functions.at(start);
    if (!module || callee?.address !== start) return DONE;
    const body = module.bodyOf(callee);
    while (registers.pc >= start && registers.pc < body) yield* this.instructionOverCalls();
    return { ...DONE, hiddenInlines: Math.max(0, module.framesAt(registers.pc).length - 1) };
  }

  private *instructionOverCalls(): Plan<void> {
    const afterCall = this.flow === 'call' ? this.nextInstruction : undefined;
    yield* this.instruction();
    if (afterCall) yield afterCall;
  }

  /** Interrupts, window spills and other exceptions that come first run at full speed. */
  private *instruction(): Plan<void> {
    const { pc } = this.registers;
    const next = this.nextInstruction;
    do {
      const retired = this.machine.instructions;
      yield 'instruction';
      if (this.machine.instructions > retired) return;
      // A handler may also do the instruction's work, and return to the one after it.
      yield { ...next, addresses: [pc, ...next.addresses] };
    } while (this.registers.pc === pc);
  }

  private get nextInstruction(): Goal {
    const { pc } = this.registers;
    return this.inFrame([pc + this.program.instructionAt(pc).length], this.registers.a(1) >>> 0);
  }

  /** The stack pointer tells frames apart. On a damaged stack it may be unknown. */
  private inFrame(addresses: number[], stackPointer: number | undefined): Goal {
    return { addresses, isReached: () => stackPointer === undefined || stackPointer === this.registers.a(1) >>> 0 };
  }

  private get flow(): string | undefined {
    return this.program.instructionAt(this.registers.pc).instruction.flow;
  }

  /** Nobody has the ROM's sources, so a step from elsewhere treats it as having no lines. */
  private hasLine(origin: Origin): boolean {
    const { pc } = this.registers;
    const module = this.program.moduleAt(pc);
    return (module !== this.program.rom || module === origin.module) && module?.lines.lineAt(pc) !== undefined;
  }
}
