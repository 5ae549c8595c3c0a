import type { Breakpoints } from './breakpoints';
import type { Core } from './core';
import { decode } from './decoder';
import { DirectDatapath } from './direct-datapath';
import { Cause, DEBUG_LEVEL, DebugCause, DebugTrap, enterFault, Trap, type Fault } from './exceptions';
import type { Registers } from './registers';
import { SR } from './special-registers';
import { overflows } from './windows';

/** A way to execute instructions. */
export interface Engine {
  /** Spends the slice's budget. Returns false if it stopped early, at a breakpoint or a held fault. */
  runSlice(): boolean;
}

export const Outcome = { FellThrough: 0, Jumped: 1, AtBreakpoint: 2 } as const;
export type Outcome = (typeof Outcome)[keyof typeof Outcome];

/** Executes one instruction at a time. It is the reference for the JIT, and runs whatever that leaves to it. */
export class Interpreter implements Engine {
  private readonly registers: Registers;
  private readonly datapath: DirectDatapath;

  constructor(
    private readonly core: Core,
    private readonly breakpoints: Breakpoints,
  ) {
    this.registers = core.registers;
    this.datapath = new DirectDatapath(core);
  }

  runSlice(): boolean {
    const tracing = this.core.isTracing;
    while (this.registers.budget > 0) {
      if (this.step(tracing) === Outcome.AtBreakpoint) return false;
    }
    return true;
  }

  /** Executes one instruction, or enters the exception that it raises. */
  step(tracing: boolean): Outcome {
    const pc = this.registers.pc | 0;
    const hasBreakpoint = this.breakpoints.has(pc);
    try {
      return tracing ? this.executeTraced(pc, hasBreakpoint) : this.execute(pc, hasBreakpoint);
    } catch (fault) {
      if (!(fault instanceof Trap || fault instanceof DebugTrap)) throw fault;
      if (hasBreakpoint) this.breakpoints.passed();
      // Throwing is slow, so each time counts as a turn of the run.
      this.core.counter.endSlice();
      return this.raise(fault);
    }
  }

  private raise(fault: Fault): Outcome {
    const { state, counter } = this.core;
    if (this.breakpoints.stopsAtFault(fault)) {
      state.heldFault = fault;
      counter.endSlice();
      return Outcome.AtBreakpoint;
    }
    enterFault(this.registers, fault);
    counter.stall(1);
    return Outcome.Jumped;
  }

  private execute(pc: number, hasBreakpoint: boolean): Outcome {
    const { registers, datapath, core } = this;
    const decoded = decode(core.fetchUnit.fetch(pc));
    if ((decoded.reach !== 0 && overflows(registers, decoded.reach)) || decoded.windowCheck?.(registers)) {
      core.counter.stall(1);
      return Outcome.Jumped;
    }
    // After the window spills, so that one execution is one hit. A failed fetch has had effects, and must run on.
    if (hasBreakpoint) {
      if (this.breakpoints.stopsAt(pc) && core.fetchUnit.reaches(pc)) return Outcome.AtBreakpoint;
      this.breakpoints.passed();
    }
    const following = (pc + decoded.length) | 0;
    let nextPc: number;
    if (decoded.compute) {
      datapath.pc = pc;
      datapath.nextPc = following;
      decoded.compute(datapath, decoded.a, decoded.b, decoded.c, decoded.d);
      nextPc = datapath.nextPc;
    } else if (decoded.control) {
      nextPc = decoded.control(core, decoded.a, decoded.b) ?? following;
    } else {
      // Not thrown, because setjmp makes a SYSCALL each time and a throw is slow.
      return this.raise(new Trap(decoded.instruction.cause ?? Cause.IllegalInstruction));
    }
    registers.pc = nextPc;
    registers.budget--;
    return nextPc === following ? Outcome.FellThrough : Outcome.Jumped;
  }

  /** With the debug option's ICOUNT and IBREAK. */
  private executeTraced(pc: number, hasBreakpoint: boolean): Outcome {
    const { sr, interruptLevel } = this.registers;
    const counts = interruptLevel < sr[SR.ICOUNTLEVEL];
    const count = sr[SR.ICOUNT];
    if (interruptLevel < DEBUG_LEVEL) {
      if (counts && count === -1) throw new DebugTrap(DebugCause.ICOUNT);
      for (let index = 0; index < 2; index++) {
        if ((sr[SR.IBREAKENABLE] >> index) & 1 && sr[SR.IBREAKA + index] === pc) throw new DebugTrap(DebugCause.IBREAK);
      }
    }
    const retired = this.core.counter.instructions;
    const outcome = this.execute(pc, hasBreakpoint);
    // An instruction that wrote ICOUNT is not counted on top.
    if (counts && this.core.counter.instructions > retired && sr[SR.ICOUNT] === count) sr[SR.ICOUNT]++;
    return outcome;
  }
}
