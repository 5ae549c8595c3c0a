import type { Clock } from '../core/clock';
import type { Simulation } from '../core/simulation';
import type { Ticks } from '../core/time';
import type { Bus } from '../memory/bus';
import { Breakpoints } from './breakpoints';
import { Core } from './core';
import { enterFault } from './exceptions';
import { Interpreter, type Engine } from './interpreter';
import { Jit, type JitTuning } from './jit/jit';

export const ENGINES = ['jit', 'interpreter'] as const;
/** Tests give a tuning, to make the JIT compile everything at once or run out of room. */
export type EngineName = (typeof ENGINES)[number] | JitTuning;

export type StopReason =
  /** The time limit was reached. */
  | 'time'
  | 'breakpoint'
  /** An instruction has raised `core.state.heldFault`. Running on enters its handler. */
  | 'fault'
  /** `step` has done its step. */
  | 'step'
  /** Something called `requestStop`, or the run has taken `maxTurns`. */
  | 'requested';

/** What can keep the core from running while its clock goes on. */
export type Hold = 'reset' | 'sleep';

/** Runs the core against virtual time. Where a run is cut makes no difference to what happens in it. */
export class Cpu {
  readonly core: Core;
  readonly breakpoints = new Breakpoints();
  /** Bounds the host's work in one run. A turn is a slice of instructions, or a wait for the next event. */
  maxTurns = Infinity;
  private readonly interpreter: Interpreter;
  private readonly engine: Engine;
  private readonly holds: Record<Hold, boolean>;
  private stopRequested = false;

  constructor(
    private readonly sim: Simulation,
    private readonly clock: Clock,
    bus: Bus,
    engine: EngineName,
  ) {
    this.core = new Core(sim, clock, bus);
    this.holds = sim.keep({ reset: false, sleep: false });
    this.interpreter = new Interpreter(this.core, this.breakpoints);
    const tuning = typeof engine === 'object' ? engine : undefined;
    this.engine =
      engine === 'interpreter' ? this.interpreter : new Jit(this.core, this.interpreter, this.breakpoints, tuning);
    sim.store.afterRestore(() => this.breakpoints.passed());
  }

  /** Runs to the first instruction boundary at or after `limit`. After a breakpoint, it goes on past that one. */
  run(limit: Ticks): StopReason {
    return this.advance(limit, false);
  }

  /** Executes one instruction, or enters one exception or interrupt. An idle CPU waits for one until `limit`. */
  step(limit: Ticks): StopReason {
    this.breakpoints.passOnce(this.core.registers.pc);
    return this.advance(limit, true);
  }

  /** For listeners: ends the current `run` once the present instruction or event is over. */
  requestStop(): void {
    this.stopRequested = true;
    this.core.counter.endSlice();
  }

  /** A held core runs nothing and takes no interrupt, and time jumps from event to event. */
  hold(reason: Hold, isHeld: boolean): void {
    this.holds[reason] = isHeld;
    this.core.counter.endSlice();
  }

  get isHeld(): boolean {
    return this.holds.reset || this.holds.sleep;
  }

  /** Time catches up with the CPU however the run ends, even in a refusal such as RomNeeded. */
  private advance(limit: Ticks, single: boolean): StopReason {
    try {
      return this.runSlices(limit, single);
    } finally {
      this.core.counter.endSlice();
      this.core.counter.sync();
    }
  }

  private runSlices(limit: Ticks, single: boolean): StopReason {
    const { counter, interrupts, state, registers } = this.core;
    const { scheduler } = this.sim;
    this.stopRequested = false;
    for (let stepped = false, turns = 0; ; turns++) {
      counter.endSlice();
      counter.sync();
      if (stepped) return 'step';
      if (this.stopRequested) return 'requested';
      if (scheduler.now >= limit) return 'time';
      if (turns >= this.maxTurns) return 'requested';
      if (!this.clock.running) {
        scheduler.advanceTo(Math.min(limit, scheduler.nextDue));
      } else if (state.heldFault) {
        enterFault(registers, state.heldFault);
        state.heldFault = undefined;
        this.breakpoints.passed();
        counter.stall(1);
        stepped = single;
      } else if (this.isHeld) {
        counter.idle(limit);
      } else if (interrupts.take()) {
        state.waitingForInterrupt = false;
        counter.stall(1);
        stepped = single;
      } else if (state.waitingForInterrupt) {
        counter.idle(limit);
      } else {
        counter.beginSlice(limit, single ? 1 : undefined);
        if (!(single ? this.interpreter : this.engine).runSlice() || state.heldFault) {
          counter.endSlice();
          counter.sync();
          if (state.heldFault) return 'fault';
          this.breakpoints.passOnce(registers.pc);
          return 'breakpoint';
        }
        stepped = single;
      }
    }
  }
}
