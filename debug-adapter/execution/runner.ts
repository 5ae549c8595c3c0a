import type { Ticks } from '../../emulator/core/time';
import type { Machine } from '../../emulator/machine';
import type { Goal, Move, Plan, Stop } from './plan';

/** The user's breakpoints, as the runner needs them. */
export interface BreakpointSet {
  readonly addresses: readonly number[];
  /** The stop that they ask for at this address, if any. */
  stopAt(address: number): Stop | undefined;
}

/** Makes the moves of one plan, in stretches of virtual time. */
export class Runner {
  private move?: Move;

  /**
   * `takeAccessStop` gives the stop that a watched access has asked for, if any.
   * A breakpoint at `passing`, where the chip was stopped, holds its fire until that instruction has run.
   */
  constructor(
    private readonly machine: Machine,
    private readonly breakpoints: BreakpointSet,
    private readonly plan: Plan,
    private readonly takeAccessStop: () => Stop | undefined,
    private passing?: number,
  ) {}

  /** Hands the CPU the user's breakpoints and the plan's. Call it when the user's change. */
  arm(): void {
    const temporary = typeof this.move === 'object' ? this.move.addresses : [];
    this.machine.cpu.breakpoints.set([...this.breakpoints.addresses, ...temporary]);
  }

  /** Undefined if `limit` came first, or if something asked the CPU to stop. */
  advance(limit: Ticks): Stop | undefined {
    for (;;) {
      if (!this.move) {
        const { pc } = this.machine.cpu.core.registers;
        const hit = pc === this.passing ? undefined : this.breakpoints.stopAt(pc);
        if (hit) return hit;
        const next = this.plan.next();
        if (next.done) return next.value;
        this.move = next.value;
        if (this.move !== 'instruction') this.prepareRun(pc);
      }
      const outcome = this.move === 'instruction' ? this.step(limit) : this.runTo(this.move, limit);
      const accessStop = this.takeAccessStop();
      if (accessStop) return accessStop;
      if (outcome !== 'done') return outcome;
      this.move = undefined;
    }
  }

  private prepareRun(pc: number): void {
    const { breakpoints } = this.machine.cpu;
    this.arm();
    if (pc !== this.passing) return breakpoints.passed();
    breakpoints.passOnce(pc);
    this.passing = undefined;
  }

  private step(limit: Ticks): 'done' | undefined {
    const { pc } = this.machine.cpu.core.registers;
    const retired = this.machine.instructions;
    if (this.machine.cpu.step(limit) !== 'step') return undefined;
    this.passing = this.machine.instructions > retired ? undefined : pc;
    return 'done';
  }

  private runTo(goal: Goal, limit: Ticks): Stop | 'done' | undefined {
    const { cpu } = this.machine;
    const { registers } = cpu.core;
    while (this.machine.run(limit) === 'breakpoint') {
      const { pc } = registers;
      if (goal.addresses.includes(pc) && goal.isReached()) return 'done';
      const stop = this.breakpoints.stopAt(pc);
      if (stop) return stop;
      // Other code is passing. A pass left open could be used up by the task that the plan waits for.
      cpu.step(this.machine.now + 1);
      cpu.breakpoints.passed();
      const accessStop = this.takeAccessStop();
      if (accessStop) return accessStop;
    }
    return undefined;
  }
}
