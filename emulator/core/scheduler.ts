import type { Saveable } from './state';
import type { Ticks } from './time';
import { levelAt, nextEdge, type Level, type Waveform } from './waveform';

/** A one-shot alarm in virtual time. Timers that are due together fire in the order of their creation. */
export class Timer {
  /** Infinity while not armed. Only the scheduler writes it. */
  due: Ticks = Infinity;

  constructor(
    private readonly scheduler: Scheduler,
    readonly order: number,
    readonly fire: () => void,
  ) {}

  get armed(): boolean {
    return this.due !== Infinity;
  }

  /** A time in the past fires as soon as the current instruction or event ends. */
  at(time: Ticks): void {
    this.scheduler.move(this, Math.max(Math.ceil(time), this.scheduler.now));
  }

  after(delay: Ticks): void {
    this.at(this.scheduler.now + delay);
  }

  cancel(): void {
    this.scheduler.move(this, Infinity);
  }
}

interface SavedScheduler {
  readonly now: Ticks;
  readonly armed: readonly (readonly [order: number, due: Ticks])[];
}

/** The present time and the queue of what happens next. Nothing in the emulator ticks per cycle. */
export class Scheduler implements Saveable<SavedScheduler> {
  nextDue: Ticks = Infinity;
  private readonly timers: Timer[] = [];
  /** Latest first. Few timers are armed at once, so a sorted array beats a heap. */
  private queue: Timer[] = [];
  private time: Ticks = 0;
  /** While `steadyUntil` runs: when what has been read so far may change. */
  private firstChange?: Ticks;

  get now(): Ticks {
    if (this.firstChange !== undefined) this.firstChange = this.time;
    return this.time;
  }

  /** The present level, which unlike `now` is known to hold until the next edge. */
  levelOf(wave: Waveform): Level {
    if (this.firstChange !== undefined) this.firstChange = Math.min(this.firstChange, nextEdge(wave, this.time));
    return levelAt(wave, this.time);
  }

  /** Until when a pure function keeps its result if no event intervenes; undefined if it goes by the time itself. */
  steadyUntil(compute: () => unknown): Ticks | undefined {
    this.firstChange = Infinity;
    compute();
    const until = this.firstChange;
    this.firstChange = undefined;
    return until > this.time ? until : undefined;
  }

  timer(fire: () => void): Timer {
    const timer = new Timer(this, this.timers.length, fire);
    this.timers.push(timer);
    return timer;
  }

  /** Fires everything that is due up to `time`, each at its own time. */
  advanceTo(time: Ticks): void {
    while (this.nextDue <= time) {
      const timer = this.queue[this.queue.length - 1];
      this.time = Math.max(this.time, timer.due);
      this.move(timer, Infinity);
      timer.fire();
    }
    if (time > this.time) this.time = time;
  }

  move(timer: Timer, due: Ticks): void {
    if (timer.due === due) return;
    const queue = this.queue;
    if (timer.armed) {
      for (let index = queue.lastIndexOf(timer); index < queue.length - 1; index++) queue[index] = queue[index + 1];
      queue.pop();
    }
    timer.due = due;
    if (timer.armed) {
      let index = queue.length;
      for (; index > 0 && firesBefore(queue[index - 1], timer); index--) queue[index] = queue[index - 1];
      queue[index] = timer;
    }
    this.nextDue = queue.length > 0 ? queue[queue.length - 1].due : Infinity;
  }

  save(): SavedScheduler {
    return { now: this.now, armed: this.queue.map((timer) => [timer.order, timer.due]) };
  }

  restore(saved: SavedScheduler): void {
    for (const timer of this.queue) timer.due = Infinity;
    this.queue = [];
    this.nextDue = Infinity;
    this.time = saved.now;
    for (const [order, due] of saved.armed) this.move(this.timers[order], due);
  }
}

function firesBefore(a: Timer, b: Timer): boolean {
  return a.due < b.due || (a.due === b.due && a.order < b.order);
}
