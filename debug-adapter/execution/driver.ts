import type { Ticks } from '../../emulator/core/time';
import type { Input } from '../../emulator/inputs';
import type { Machine } from '../../emulator/machine';
import type { Tripwires } from '../breakpoints/tripwires';
import type { CrashWatcher } from '../crashes/crash-watcher';
import { Reverser } from '../history/reverser';
import type { Timeline } from '../history/timeline';
import type { Journey } from '../history/traveller';
import { Pacer } from '../host/pacer';
import { keepResponsive } from '../host/responsive';
import type { Motion, Plan, Stop } from './plan';
import { Runner } from './runner';

interface Parts {
  readonly machine: Machine;
  readonly timeline: Timeline;
  readonly tripwires: Tripwires;
  readonly crashes: CrashWatcher;
}

export interface DriverListener {
  /** Runs one stretch, or holds the chip up by returning without it. */
  around(stretch: () => Stop | undefined): Stop | undefined;
  stopped(stop: Stop): void;
  failed(error: unknown): void;
  /** For an input that had to wait, and so has no request left to fail. */
  refused(error: unknown): void;
  /** A change in the past has dropped the future, which reached to `end`. */
  diverged(end: Ticks): void;
}

interface Movement {
  /** Absent for a search of the past. */
  readonly runner?: Runner;
  readonly isStep: boolean;
}

/** Moves the chip, forwards or backwards, between the turns of the event loop. */
export class Driver {
  readonly reverser: Reverser;
  private moving?: Movement & { readonly abort: AbortController };
  private wasResetInStep = false;
  /** A search passes through moments that nobody chose, so inputs wait for its end. */
  private readonly waiting: Input[] = [];

  constructor(
    private readonly parts: Parts,
    private readonly realtime: boolean,
    private readonly listener: DriverListener,
  ) {
    const { machine, timeline, tripwires } = parts;
    this.reverser = new Reverser(machine, timeline, tripwires);
    keepResponsive(machine);
    machine.onReset(() => (this.wasResetInStep = this.moving?.isStep ?? false));
  }

  get isMoving(): boolean {
    return this.moving !== undefined;
  }

  get isSearching(): boolean {
    return this.moving !== undefined && !this.moving.runner;
  }

  /** `passing` is where the chip was stopped, if it was. */
  run(plan: Plan, { isStep, passing }: { isStep: boolean; passing?: number }): void {
    const { machine, timeline, tripwires } = this.parts;
    const runner = new Runner(machine, tripwires, plan, passing);
    this.wasResetInStep = false;
    this.move({ isStep, runner }, (limit) => {
      const stop = timeline.record(() => runner.advance(limit));
      const isCutShort = this.wasResetInStep && !stop?.crash;
      return isCutShort ? { reason: 'step', description: 'Paused on a reset of the chip' } : stop;
    });
  }

  travel(journey: Journey<Stop>): void {
    this.move({ isStep: false }, (limit) => journey.next(limit - this.parts.machine.now).value ?? undefined);
  }

  /** Gives up a search, and goes to `time`. */
  returnTo(time: Ticks, stop: Stop): void {
    this.halt();
    this.travel(this.reverser.goTo(time, stop));
  }

  pause(): void {
    const stop: Stop = { reason: 'pause' };
    if (this.moving) this.stop(this.moving.runner?.endWith(stop) ?? stop);
  }

  /** Stops the chip where it is, and tells nobody. */
  halt(): void {
    this.moving?.abort.abort();
    this.moving = undefined;
  }

  stop(stop: Stop): void {
    if (!stop.crash) this.parts.crashes.excused = undefined;
    this.halt();
    for (const input of this.waiting.splice(0)) this.applyLate(input);
    this.listener.stopped(stop);
  }

  input(input: Input): void {
    const { machine, timeline, crashes } = this.parts;
    if (this.isSearching) return void this.waiting.push(input);
    const { end } = timeline;
    const { state } = machine.cpu.core;
    const { heldFault } = state;
    machine.input(input);
    timeline.dropFuture();
    // An edit gives a faulting instruction another try, and another stop.
    if (heldFault !== state.heldFault) crashes.excused = undefined;
    if (end !== undefined) this.listener.diverged(end);
  }

  private applyLate(input: Input): void {
    try {
      this.input(input);
    } catch (error) {
      this.listener.refused(error);
    }
  }

  private move(movement: Movement, motion: Motion): void {
    const abort = new AbortController();
    this.moving = { ...movement, abort };
    // Later, so that the response goes out before the first stretch runs.
    setImmediate(() => {
      new Pacer(() => this.parts.machine.now, this.realtime && movement.runner !== undefined)
        .run((limit) => this.listener.around(() => motion(limit)), abort.signal)
        .then((stop) => stop && this.arrive(stop))
        .catch((error: unknown) => this.listener.failed(error));
    });
  }

  private arrive(stop: Stop): void {
    const { machine, timeline, crashes } = this.parts;
    // An undone instruction keeps the excuse that it was given.
    if (stop.crash && stop.isOverdue !== false) crashes.excused = machine.now;
    if (stop.isOverdue && timeline.isOn) this.travel(this.reverser.undo(stop));
    else this.stop(stop);
  }
}
