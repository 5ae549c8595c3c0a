import { Clock, type ClockDomain } from './clock';
import { Findings } from './findings';
import { Scheduler, type Timer } from './scheduler';
import { StateStore } from './state';
import type { Ticks } from './time';

/**
 * What every model stands on: time, saved state and findings. It gives no access to other models.
 * Timers, clocks, wires and state are made while the machine is built, never later, so that snapshots line up.
 */
export class Simulation implements ClockDomain {
  readonly scheduler = new Scheduler();
  readonly store = new StateStore();
  readonly findings = new Findings(() => this.now);
  readonly clocks: Clock[] = [];

  constructor() {
    this.store.add(this.scheduler);
  }

  get now(): Ticks {
    return this.scheduler.now;
  }

  timer(fire: () => void): Timer {
    return this.scheduler.timer(fire);
  }

  /** A stopped clock. */
  clock(): Clock {
    return new Clock(this);
  }

  keep<T extends object>(state: T): T {
    return this.store.keep(state);
  }
}
