import type { Scheduler, Timer } from './scheduler';
import type { StateStore } from './state';
import { TICKS_PER_SECOND, type Ticks } from './time';

/** What all the clocks of one machine share. */
export interface ClockDomain {
  readonly scheduler: Scheduler;
  readonly store: StateStore;
  readonly clocks: Clock[];
}

const NO_SOURCE = -1;

/**
 * A count of cycles that is computed from time, so it never drifts. It keeps its count and phase when its frequency
 * changes, and holds while stopped. A clock either oscillates by itself or follows another through a divider.
 */
export class Clock {
  private readonly id: number;
  private readonly state;
  private readonly listeners: (() => void)[] = [];

  constructor(private readonly domain: ClockDomain) {
    this.id = domain.clocks.push(this) - 1;
    this.state = domain.store.keep({
      source: NO_SOURCE,
      /** The divider, or with no source the period itself. */
      ratio: Infinity,
      gated: false,
      period: Infinity,
      anchorTime: 0,
      anchorCycles: 0,
      /** The part of a cycle that had passed when the clock stopped. */
      heldPhase: 0,
    });
  }

  /** Ticks per cycle, not always whole; Infinity while stopped. */
  get period(): number {
    return this.state.period;
  }

  get hz(): number {
    return TICKS_PER_SECOND / this.state.period;
  }

  get running(): boolean {
    return this.state.period !== Infinity;
  }

  /** Whole cycles since power-on. */
  get cycles(): number {
    return this.cyclesAt(this.domain.scheduler.now);
  }

  cyclesAt(time: Ticks): number {
    const { anchorCycles, anchorTime, period } = this.state;
    return anchorCycles + Math.floor((time - anchorTime) / period);
  }

  /** The first tick at which the count is `cycle`, at the present frequency. */
  timeOf(cycle: number): Ticks {
    const { anchorCycles, anchorTime, period } = this.state;
    if (period === Infinity) return cycle <= anchorCycles ? anchorTime : Infinity;
    const time = anchorTime + Math.ceil((cycle - anchorCycles) * period);
    if (Number.isInteger(period)) return time;
    // Rounding may put the product on the wrong side of a tick.
    if (this.cyclesAt(time) < cycle) return time + 1;
    return this.cyclesAt(time - 1) >= cycle ? time - 1 : time;
  }

  /** 0 Hz stops the clock. */
  oscillate(hz: number): this {
    return this.connect(NO_SOURCE, TICKS_PER_SECOND / hz);
  }

  /** No source stops the clock. The divider may have a fraction. */
  follow(source: Clock | undefined, divider = 1): this {
    return source ? this.connect(source.id, divider) : this.oscillate(0);
  }

  setGated(gated: boolean): void {
    this.state.gated = gated;
    this.retune();
  }

  /** Begins a cycle now, as resetting a prescaler does. */
  restartCycle(): void {
    this.anchor(this.state.period, 0);
    this.notify();
  }

  /** Called after each change of frequency or phase. */
  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** A timer that counts this clock's cycles, so it follows changes of frequency and waits while the clock stops. */
  timer(fire: () => void): CycleTimer {
    return new CycleTimer(this, this.domain, fire);
  }

  private connect(source: number, ratio: number): this {
    this.state.source = source;
    this.state.ratio = ratio;
    this.retune();
    return this;
  }

  private retune(): void {
    const { source, ratio, gated, period: oldPeriod, anchorTime, heldPhase } = this.state;
    const { clocks, scheduler } = this.domain;
    const period = gated ? Infinity : source === NO_SOURCE ? ratio : clocks[source].period * ratio;
    if (period === oldPeriod) return;
    this.anchor(period, this.running ? ((scheduler.now - anchorTime) / oldPeriod) % 1 : heldPhase);
    for (const clock of clocks) if (clock.state.source === this.id) clock.retune();
    this.notify();
  }

  private anchor(period: number, phase: number): void {
    const state = this.state;
    state.anchorCycles = this.cycles;
    state.period = period;
    state.heldPhase = phase;
    state.anchorTime = this.domain.scheduler.now - (this.running ? Math.floor(phase * period) : 0);
  }

  private notify(): void {
    for (const listener of this.listeners) listener();
  }
}

/** A one-shot alarm at a cycle count of one clock. */
export class CycleTimer {
  private readonly timer: Timer;
  private readonly state;

  constructor(
    private readonly clock: Clock,
    domain: ClockDomain,
    fire: () => void,
  ) {
    this.state = domain.store.keep({ cycle: Infinity });
    this.timer = domain.scheduler.timer(() => {
      this.state.cycle = Infinity;
      fire();
    });
    clock.onChange(() => {
      if (this.armed) this.atCycle(this.state.cycle);
    });
  }

  get armed(): boolean {
    return this.state.cycle !== Infinity;
  }

  atCycle(cycle: number): void {
    this.state.cycle = cycle;
    this.timer.at(this.clock.timeOf(cycle));
  }

  afterCycles(cycles: number): void {
    this.atCycle(this.clock.cycles + cycles);
  }

  cancel(): void {
    this.state.cycle = Infinity;
    this.timer.cancel();
  }
}
