import type { Registers } from '../../emulator/cpu/registers';
import type { Machine } from '../../emulator/machine';
import type { SourceLine } from '../debuginfo/line-program';
import type { Program } from '../debuginfo/program';
import type { Goal, Plan, Stop } from './plan';
import type { Unwinder } from './unwinder';

const DONE: Stop = { reason: 'step' };

/** Plans steps that end in the task and the frame in which they began. */
export class Stepper {
  private readonly registers: Registers;

  constructor(
    private readonly machine: Machine,
    private readonly program: Program,
    private readonly unwinder: Unwinder,
  ) {
    this.registers = machine.cpu.core.registers;
  }

  /** Steps off `line`, or by one instruction if there is none. */
  *step(direction: 'in' | 'over', line?: SourceLine): Plan {
    if (line) yield* this.leaveLine(line, direction === 'in');
    else yield* direction === 'in' ? this.instruction() : this.instructionOverCalls();
    return DONE;
  }

  *stepOut(): Plan {
    const [, caller] = this.unwinder.frames();
    if (caller?.isCaller) yield this.inFrame([caller.pc], caller.a(1));
    else {
      // Code that uses no windows leaves no chain to follow.
      while (this.flow !== 'return') yield* this.instructionOverCalls();
      yield* this.instruction();
    }
    return DONE;
  }

  private *leaveLine(start: SourceLine, enterCalls: boolean): Plan<void> {
    for (;;) {
      const { flow } = this;
      if (flow === 'call' && enterCalls) {
        const afterCall = this.nextInstruction;
        yield* this.instruction();
        if (this.hasLine) return yield* this.finishPrologue();
        yield afterCall;
      } else yield* this.instructionOverCalls();
      if (flow === 'return' && this.hasLine) return;
      const statement = this.program.app?.lines.statementAt(this.registers.pc);
      if (statement && (statement.line !== start.line || statement.file !== start.file)) return;
    }
  }

  private *finishPrologue(): Plan<void> {
    const start = this.registers.pc;
    const module = this.program.moduleAt(start);
    const callee = module?.functions.at(start);
    if (!module || callee?.address !== start) return;
    const body = module.bodyOf(callee);
    while (this.registers.pc >= start && this.registers.pc < body) yield* this.instructionOverCalls();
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

  private get hasLine(): boolean {
    const { pc } = this.registers;
    return this.program.moduleAt(pc)?.lines.lineAt(pc) !== undefined;
  }
}
