import { randomUUID } from 'node:crypto';
import { toSeconds, type Ticks } from '../../emulator/core/time';
import type { Client } from '../client';

const UPDATE_MILLISECONDS = 250;

/** Shows how much of the past a search has covered. Clients wait a moment before they show it, so a quick one is not seen. */
export class SearchProgress {
  readonly id = randomUUID();
  private earliest: Ticks;
  private lastUpdate = performance.now();

  /** The search goes from `origin` back towards `start`. */
  constructor(
    private readonly client: Client,
    readonly origin: Ticks,
    private readonly start: Ticks,
  ) {
    this.earliest = origin;
    client.send('progressStart', { progressId: this.id, title: 'Going back', cancellable: true, percentage: 0 });
  }

  /** Call it often, with where the chip is. */
  reach(time: Ticks): void {
    this.earliest = Math.min(this.earliest, time);
    if (performance.now() - this.lastUpdate < UPDATE_MILLISECONDS) return;
    this.lastUpdate = performance.now();
    const [covered, whole] = [this.origin - this.earliest, Math.max(1, this.origin - this.start)];
    this.client.send('progressUpdate', {
      progressId: this.id,
      message: `${toSeconds(covered).toFixed(3)} s of ${toSeconds(whole).toFixed(3)} s`,
      percentage: Math.floor((100 * covered) / whole),
    });
  }

  end(): void {
    this.client.send('progressEnd', { progressId: this.id });
  }
}
