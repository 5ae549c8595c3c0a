import type { Saveable, Snapshot } from '../../emulator/core/state';
import type { Ticks } from '../../emulator/core/time';
import type { Machine } from '../../emulator/machine';
import { weigh } from './weigh';

/** Host time between checkpoints. Going to any moment since the last one costs at most about this. */
const SHORTEST_INTERVAL_MILLISECONDS = 40;
/** Where saving is slow, checkpoints are spaced so that it takes no more than one part in this many. */
const RUN_PER_SAVE = 20;
/** With this many, a gap is a few percent of its distance even after hours, so more would only take memory. */
const MOST_CHECKPOINTS = 200;

interface Checkpoint {
  readonly time: Ticks;
  readonly snapshot: Snapshot;
  /** What the debugger itself knew then, in the order of `companions`. */
  readonly notes: readonly unknown[];
  /** The host milliseconds that it took to get here from the one before. */
  cost: number;
  /** The bytes that it does not share with the one before. */
  weight: number;
}

/**
 * The chip's past, as checkpoints. A run is deterministic and its inputs are logged, so any moment is a checkpoint and a
 * replay away. Checkpoints thin out with their distance from the present.
 */
export class Timeline {
  private readonly checkpoints: Checkpoint[] = [];
  private readonly companions: Saveable[] = [];
  /** The furthest that the chip has run, while it is behind that. */
  private frontier?: Ticks;
  private sinceCheckpoint = 0;
  private interval = SHORTEST_INTERVAL_MILLISECONDS;
  private checkpointWeight = 0;

  /** `cap` is in bytes. With 0 nothing is kept. */
  constructor(
    private readonly machine: Machine,
    private readonly cap: number,
  ) {}

  get isOn(): boolean {
    return this.cap > 0;
  }

  /** The earliest moment that can be gone back to. */
  get start(): Ticks {
    return this.checkpoints[0]?.time ?? this.machine.now;
  }

  /** How far the chip has run, if it has been taken back from there. */
  get end(): Ticks | undefined {
    return this.frontier !== undefined && this.machine.now < this.frontier ? this.frontier : undefined;
  }

  /** What happens now has happened before, and has been shown. */
  get isReplaying(): boolean {
    return this.frontier !== undefined && this.machine.now <= this.frontier;
  }

  /** About how many bytes it all takes. */
  get weight(): number {
    return this.checkpointWeight + this.machine.inputs.weight;
  }

  /** Has state of the debugger's own go back and forth with the chip. Earlier checkpoints leave it as it is. */
  carry<Saved>(companion: Saveable<Saved>): void {
    this.companions.push(companion);
  }

  /** Every stretch of running goes through here. */
  record<T>(run: () => T): T {
    if (!this.isOn) return run();
    if (this.checkpoints.length === 0) this.mark();
    const [before, start] = [this.indexAt(this.machine.now), performance.now()];
    const result = run();
    const elapsed = performance.now() - start;
    this.sinceCheckpoint = (this.indexAt(this.machine.now) === before ? this.sinceCheckpoint : 0) + elapsed;
    if (this.sinceCheckpoint >= this.interval) this.mark();
    return result;
  }

  /** Takes a checkpoint now. */
  mark(): void {
    const { machine, checkpoints } = this;
    const index = this.indexAt(machine.now) + 1;
    // A search must meet a fault as it is raised, not find it already held.
    if (!this.isOn || checkpoints[index - 1]?.time === machine.now || machine.cpu.core.state.heldFault) return;
    const start = performance.now();
    const notes = this.companions.map((companion) => companion.save());
    const cost = this.sinceCheckpoint;
    checkpoints.splice(index, 0, { time: machine.now, snapshot: machine.save(), notes, cost, weight: 0 });
    this.reweigh(index);
    if (index + 1 < checkpoints.length) {
      checkpoints[index + 1].cost = Math.max(0, checkpoints[index + 1].cost - cost);
      this.reweigh(index + 1);
    }
    this.sinceCheckpoint = 0;
    this.fitCap();
    const wanted = Math.max(SHORTEST_INTERVAL_MILLISECONDS, (performance.now() - start) * RUN_PER_SAVE);
    // One save that met a garbage collection must not leave a long gap.
    this.interval = Math.min(wanted, this.interval * 1.25);
  }

  /** The time of the last checkpoint before `time`. */
  checkpointBefore(time: Ticks): Ticks | undefined {
    return this.checkpoints[this.indexAt(time - 1)]?.time;
  }

  /** Puts the chip at the last checkpoint that is not after `time`, or failing that at the first. */
  rewind(time: Ticks): void {
    const { snapshot, notes } = this.checkpoints[Math.max(0, this.indexAt(time))];
    this.frontier = Math.max(this.frontier ?? 0, this.machine.now);
    notes.forEach((note, index) => this.companions[index].restore(note));
    this.machine.rewind(snapshot);
    this.sinceCheckpoint = 0;
  }

  /** For a change made in the past. */
  dropFuture(): void {
    this.frontier = undefined;
    for (const { weight } of this.checkpoints.splice(this.indexAt(this.machine.now) + 1))
      this.checkpointWeight -= weight;
  }

  /** Of the last checkpoint at or before `time`, or -1. */
  private indexAt(time: Ticks): number {
    return this.checkpoints.findLastIndex((checkpoint) => checkpoint.time <= time);
  }

  private reweigh(index: number): void {
    const [checkpoint, before] = [this.checkpoints[index], this.checkpoints[index - 1] as Checkpoint | undefined];
    const weight = weigh(checkpoint.snapshot, before?.snapshot) + weigh(checkpoint.notes, before?.notes);
    this.checkpointWeight += weight - checkpoint.weight;
    checkpoint.weight = weight;
  }

  private fitCap(): void {
    const { checkpoints, machine } = this;
    while (checkpoints.length > (this.weight > this.cap ? 1 : MOST_CHECKPOINTS)) {
      const present = this.indexAt(machine.now);
      const mostlyInputs = this.weight > this.cap && machine.inputs.weight > this.cap / 2;
      const index = mostlyInputs && present > 0 ? 0 : this.leastMissed(present);
      const [{ weight, cost }] = checkpoints.splice(index, 1);
      this.checkpointWeight -= weight;
      if (index < checkpoints.length) {
        checkpoints[index].cost += cost;
        this.reweigh(index);
      }
      if (index === 0) machine.inputs.forgetBefore(this.start);
    }
  }

  /** The one that leaves the smallest gap for its distance. The first goes last, as it is the way back to power-on. */
  private leastMissed(present: number): number {
    const { checkpoints } = this;
    let total = 0;
    const positions = checkpoints.map(({ cost }) => (total += cost));
    let [best, bestLoss] = [0, Infinity];
    for (let index = 1; index < checkpoints.length; index++) {
      const gap = (positions[index + 1] ?? total) - positions[index - 1];
      const loss = gap / (Math.abs(positions[present] - positions[index]) + 1);
      if (index !== present && loss < bestLoss) [best, bestLoss] = [index, loss];
    }
    return best;
  }
}
