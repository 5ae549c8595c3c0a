import type { Ticks } from '../../emulator/core/time';
import type { Machine } from '../../emulator/machine';
import type { Tripwires } from '../breakpoints/tripwires';
import type { Goal, Move, Plan, Stop } from './plan';

/** A single step or a breakpoint that lets the chip pass costs as much as thousands of instructions. */
const MAX_HALTS_PER_STRETCH = 500;

/** Makes the moves of one plan, in stretches of virtual time. */
export class Runner {
  private move?: Move;
  private halts = 0;

  /** A breakpoint at `passing`, where the chip was stopped, holds its fire until that instruction has run. */
  constructor(
    private readonly machine: Machine,
    private readonly tripwires: Tripwires,
    private readonly plan: Plan,
    private passing?: number,
  ) {
    tripwires.arm(true);
  }

  /** Undefined if `limit` came first, if something asked the CPU to stop, or if the host has had enough work for now. */
  advance(limit: Ticks): Stop | undefined {
    for (this.halts = 0; this.halts < MAX_HALTS_PER_STRETCH; this.halts++) {
      if (!this.move) {
        const { pc } = this.machine.cpu.core.registers;
        if (pc !== this.passing && this.tripwires.isAt(pc)) {
          const hit = this.tripwires.stopAt(pc, 'forwards');
          if (hit) return hit;
          this.passing = pc;
        }
        const next = this.plan.next();
        if (next.done) return next.value;
        this.move = next.value;
        if (this.move !== 'instruction') this.prepareRun(this.move, pc);
      }
      const outcome = this.move === 'instruction' ? this.step(limit) : this.runTo(this.move, limit);
      const tripped = this.tripwires.take('forwards');
      if (tripped) return tripped.crash ? tripped : this.endWith(tripped);
      if (outcome !== 'done') return outcome;
      this.move = undefined;
    }
    return undefined;
  }

  /** For a stop that can come anywhere. The next run passes a breakpoint at the PC, so it must have its turn now. */
  endWith(stop: Stop): Stop {
    const { core, breakpoints, isHeld } = this.machine.cpu;
    const { pc } = core.registers;
    const isDue = pc !== this.passing && breakpoints.stopsAt(pc) && !isHeld && !core.state.waitingForInterrupt;
    const hit = isDue && !core.state.heldFault ? this.tripwires.stopAt(pc, 'forwards') : undefined;
    if (!hit) return stop;
    if (!stop.breakpointIds && !stop.description) return hit;
    return { ...hit, ...stop, breakpointIds: [...(stop.breakpointIds ?? []), ...(hit.breakpointIds ?? [])] };
  }

  private prepareRun({ addresses }: Goal, pc: number): void {
    const { breakpoints } = this.machine.cpu;
    this.tripwires.arm(true, addresses);
    if (pc !== this.passing) return breakpoints.passed();
    breakpoints.passOnce(pc);
    this.passing = undefined;
  }

  private step(limit: Ticks): 'done' | undefined {
    const { pc } = this.machine.cpu.core.registers;
    const retired = this.machine.instructions;
    if (this.machine.step(limit) !== 'step') return undefined;
    this.passing = this.machine.instructions > retired ? undefined : pc;
    return 'done';
  }

  private runTo(goal: Goal, limit: Ticks): Stop | 'done' | undefined {
    const { registers } = this.machine.cpu.core;
    while (this.machine.run(limit) === 'breakpoint') {
      const { pc } = registers;
      if (goal.addresses.includes(pc) && goal.isReached()) return 'done';
      const stop = this.tripwires.stopAt(pc, 'forwards');
      if (stop || ++this.halts >= MAX_HALTS_PER_STRETCH) return stop;
    }
    return undefined;
  }
}
