import type { Clock } from '../core/clock';
import type { Simulation } from '../core/simulation';
import type { Ticks } from '../core/time';
import type { Registers } from './registers';

/** Keeps a budget within 31 bits, and returns to the host often enough for it to swap in optimised code. */
const MAX_SLICE_CYCLES = 1 << 20;

/**
 * Ties execution to virtual time. The CPU runs in slices: it gets a budget of cycles that ends at the next event, and
 * each instruction takes one off. The scheduler learns the time only when something needs it.
 */
export class CycleCounter {
  private readonly state;
  private plannedFor: Ticks = Infinity;

  constructor(
    private readonly sim: Simulation,
    private readonly clock: Clock,
    private readonly registers: Registers,
  ) {
    this.state = sim.keep({ sliceEnd: 0, stalled: 0 });
    clock.onChange(() => this.endSlice());
  }

  /** CPU clock cycles since power-on. */
  get cycles(): number {
    return this.state.sliceEnd - this.registers.budget;
  }

  /** Every cycle either retires an instruction or is a stall. */
  get instructions(): number {
    return this.cycles - this.state.stalled;
  }

  /** Budgets the cycles up to the next event, or to `limit` if that comes first. */
  beginSlice(limit: Ticks, maxCycles = MAX_SLICE_CYCLES): void {
    this.setBudget(Math.min(this.cyclesUntil(limit), maxCycles));
    this.plannedFor = this.sim.scheduler.nextDue;
  }

  limitSlice(maxCycles: number): void {
    if (maxCycles < this.registers.budget) this.setBudget(maxCycles);
  }

  /** The current instruction is the slice's last. */
  endSlice(): void {
    this.setBudget(0);
  }

  /** Passes the time up to the next event, or to `limit`, without running anything. */
  idle(limit: Ticks): void {
    const cycles = this.cyclesUntil(limit);
    this.state.sliceEnd += cycles;
    this.state.stalled += cycles;
    this.registers.ccount += cycles % 2 ** 32;
  }

  /** Spends cycles that retire nothing. */
  stall(cycles: number): void {
    this.registers.budget -= cycles;
    this.countAsStalls(cycles);
  }

  /** For cycles that are already off the budget. */
  countAsStalls(cycles: number): void {
    this.state.stalled += cycles;
  }

  /** Counts as many turns of a loop as fit in the slice and end by `until`. Returns how many. */
  repeat(cycles: number, instructions: number, until: Ticks): number {
    const turns = Math.max(0, Math.floor(Math.min(this.registers.budget, this.cyclesUntil(until)) / cycles));
    this.registers.budget -= turns * cycles;
    this.countAsStalls(turns * (cycles - instructions));
    return turns;
  }

  waitStatesFor(duration: Ticks): number {
    return this.clock.running ? Math.ceil(duration / this.clock.period) : 0;
  }

  waitForDevice(duration: Ticks): void {
    this.waitCycles(this.waitStatesFor(duration));
  }

  /** The wait states of an access to a device, which may also have brought the next event forward. */
  waitCycles(waitStates: number): void {
    this.stall(waitStates);
    if (this.sim.scheduler.nextDue < this.plannedFor) this.endSlice();
  }

  /** Brings the scheduler up to the CPU's present cycle. */
  sync(): void {
    const { scheduler } = this.sim;
    // An event on the way may retune or stop the clock.
    while (this.clock.running) {
      const time = this.clock.timeOf(this.cycles);
      const isLast = scheduler.nextDue > time;
      scheduler.advanceTo(isLast ? time : scheduler.nextDue);
      if (isLast) return;
    }
  }

  private cyclesUntil(limit: Ticks): number {
    const horizon = Math.min(limit, this.sim.scheduler.nextDue);
    return Math.max(1, this.clock.cyclesAt(horizon - 1) + 1 - this.cycles);
  }

  private setBudget(cycles: number): void {
    const { registers } = this;
    const ccount = registers.ccount;
    this.state.sliceEnd = this.cycles + cycles;
    registers.budget = cycles;
    registers.ccount = ccount;
  }
}
