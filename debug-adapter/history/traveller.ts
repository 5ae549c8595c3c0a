import { fromMicroseconds, type Ticks } from '../../emulator/core/time';
import type { StopReason } from '../../emulator/cpu/cpu';
import type { Machine } from '../../emulator/machine';
import type { Timeline } from './timeline';

/** Work in the past. It yields between stretches of running, and is given the length of the next. */
export type Journey<Result> = Generator<void, Result, Ticks>;

/** What a search looks for. */
export interface Quarry<Found> {
  /** Switches on or off whatever makes the CPU stop where `find` should look. */
  arm(isArmed: boolean): void;
  find(reason: StopReason): Found | undefined;
}

export interface Sighting<Found> {
  readonly time: Ticks;
  readonly found: Found;
}

/** Each stop costs as much as thousands of instructions, so past this many a search narrows down instead. */
const CROWD = 50;
const PARTS = 8;
const NEAR = fromMicroseconds(1);

/** Moves the chip through its past, by rewinding to a checkpoint and running on from there. */
export class Traveller {
  private stretch: Ticks = fromMicroseconds(1000);

  constructor(
    private readonly machine: Machine,
    private readonly timeline: Timeline,
  ) {}

  /** Goes to the first instruction boundary at or after `time`. */
  *goTo(time: Ticks): Journey<void> {
    const { machine, timeline } = this;
    const isOnTheWay = machine.now <= time && machine.now >= (timeline.checkpointBefore(time + 1) ?? 0);
    if (!isOnTheWay) timeline.rewind(time);
    while (machine.now < time) yield* this.run(time);
  }

  /** Goes to just before the instruction, or the entry to an exception, that ended at `time`. */
  *goBefore(time: Ticks): Journey<void> {
    const { machine, timeline } = this;
    for (let distance = NEAR; machine.now >= time || distance === NEAR; distance *= PARTS) {
      yield* this.goTo(Math.max(timeline.start, time - distance));
      if (time - distance <= timeline.start) break;
    }
    timeline.mark();
    let last = machine.now;
    while (machine.now < time) {
      last = machine.now;
      machine.step(time);
    }
    yield* this.goTo(last);
  }

  /** The last sighting before `time`. It leaves the chip anywhere in the past. */
  *findLast<Found>(time: Ticks, quarry: Quarry<Found>): Journey<Sighting<Found> | undefined> {
    const { machine, timeline } = this;
    yield* this.approach(time);
    let earlier: Sighting<Found> | undefined;
    for (let end = time, start; (start = timeline.checkpointBefore(end)) !== undefined;) {
      if (earlier && end <= earlier.time) break;
      timeline.rewind(start);
      const last = yield* this.scan(end, quarry, !earlier || start >= earlier.time ? CROWD : Infinity);
      if (machine.now < end) {
        earlier = last;
        yield* this.divide(end);
      } else if (last) return last;
      else end = start;
    }
    return earlier;
  }

  /** Runs on to the next sighting before `time`, or to `time`. */
  *findNext<Found>(time: Ticks, quarry: Quarry<Found>): Journey<Sighting<Found> | undefined> {
    return yield* this.scan(time, quarry, 1);
  }

  /** What is looked for is mostly close by, so this leaves checkpoints that crowd towards `time`. */
  private *approach(time: Ticks): Journey<void> {
    const start = this.timeline.checkpointBefore(time) ?? time;
    for (let distance = Math.floor((time - start) / PARTS); distance > NEAR * PARTS;) {
      yield* this.goTo(time - distance);
      this.timeline.mark();
      distance = Math.floor(distance / PARTS);
    }
  }

  /** Leaves checkpoints from here to `end`. */
  private *divide(end: Ticks): Journey<void> {
    const start = this.machine.now;
    for (let part = 0; part < PARTS; part++) {
      yield* this.goTo(start + Math.floor(((end - start) * part) / PARTS));
      this.timeline.mark();
    }
  }

  /** Runs to `end`, or to sighting number `most`. Returns the last. */
  private *scan<Found>(end: Ticks, quarry: Quarry<Found>, most: number): Journey<Sighting<Found> | undefined> {
    let last: Sighting<Found> | undefined;
    quarry.arm(true);
    for (let count = 0; this.machine.now < end && count < most;) {
      const found = quarry.find(yield* this.run(end));
      if (found === undefined) continue;
      last = { time: this.machine.now, found };
      count++;
    }
    quarry.arm(false);
    return last;
  }

  private *run(end: Ticks): Journey<StopReason> {
    const { machine } = this;
    this.stretch = (yield) ?? this.stretch;
    return this.timeline.record(() => machine.run(Math.min(end, machine.now + this.stretch)));
  }
}
