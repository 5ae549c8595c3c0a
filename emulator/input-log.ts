import type { Saveable } from './core/state';
import type { Ticks } from './core/time';
import type { Input, LoggedInput } from './inputs';

/** Rough sizes in a JavaScript heap. */
const BYTES_PER_INPUT = 120;
const BYTES_PER_NUMBER = 8;

const weightOf = ({ input }: LoggedInput): number =>
  BYTES_PER_INPUT + ('bytes' in input ? input.bytes.length * BYTES_PER_NUMBER : 0);

/** Every input with its time. Only the place in it is saved, so after a restore the later ones are still to come. */
export class InputLog implements Saveable<number> {
  /** About how much memory it takes, in bytes. */
  weight = 0;
  private readonly entries: LoggedInput[] = [];
  private applied = 0;
  private forgotten = 0;

  get past(): LoggedInput[] {
    return this.entries.slice(0, this.applied);
  }

  /** When the next input that is to be replayed came. */
  get nextTime(): Ticks {
    return this.applied < this.entries.length ? this.entries[this.applied].time : Infinity;
  }

  takeNext(): Input {
    return this.entries[this.applied++].input;
  }

  /** For one that has just been applied. What was still to come belongs to another future now. */
  add(entry: LoggedInput): void {
    this.dropFuture();
    this.applied = this.entries.push(entry);
    this.weight += weightOf(entry);
  }

  dropFuture(): void {
    for (const entry of this.entries.splice(this.applied)) this.weight -= weightOf(entry);
  }

  /** Snapshots from before `time` cannot be replayed from any more. */
  forgetBefore(time: Ticks): void {
    let count = 0;
    while (count < this.applied && this.entries[count].time < time) this.weight -= weightOf(this.entries[count++]);
    this.entries.splice(0, count);
    this.applied -= count;
    this.forgotten += count;
  }

  save(): number {
    return this.forgotten + this.applied;
  }

  restore(position: number): void {
    this.applied = Math.max(0, Math.min(position - this.forgotten, this.entries.length));
  }
}
