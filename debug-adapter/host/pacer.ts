import { fromMicroseconds, fromMilliseconds, fromSeconds, toSeconds, type Ticks } from '../../emulator/core/time';

/** The longest that one stretch of running should keep the process from its messages. */
const STRETCH_MILLISECONDS = 8;
const SHORTEST_STRETCH = fromMicroseconds(100);
/** An idle chip can turn busy within a stretch, and then takes about this long for it. */
const LONGEST_STRETCH = fromMilliseconds(20);
/** Falling further behind than this is written off, so that a slow spell is not followed by a rush. */
const MAX_LAG_MILLISECONDS = 100;

/** Cuts a run into stretches that keep the process responsive and, in real time, sleeps while the chip is ahead. */
export class Pacer {
  private stretch: Ticks = fromMilliseconds(1);
  /** The wall-clock time in milliseconds at which virtual time would have been zero. */
  private origin = -Infinity;

  constructor(
    private readonly now: () => Ticks,
    private readonly realtime: boolean,
  ) {}

  /**
   * Calls `runUntil` with ever later limits until it returns something, letting the event loop turn in between.
   * Returns undefined once `signal` is aborted.
   */
  async run<T>(runUntil: (limit: Ticks) => T | undefined, signal?: AbortSignal): Promise<T | undefined> {
    this.origin = -Infinity;
    while (!signal?.aborted) {
      const start = performance.now();
      const pacedLimit = this.realtime ? this.limitAt(start) : Infinity;
      let end = start;
      let isHeldUp: boolean;
      do {
        const [before, from] = [end, this.now()];
        const result = runUntil(Math.min(from + this.stretch, pacedLimit));
        if (result !== undefined) return result;
        end = performance.now();
        isHeldUp = this.now() === from;
        if (!isHeldUp) this.adjustStretch(end - before);
      } while (!isHeldUp && end - start < STRETCH_MILLISECONDS && this.now() < pacedLimit);
      const lead = this.realtime ? this.origin + toSeconds(this.now()) * 1e3 - end : 0;
      // The caller holds the chip up while its reader is behind.
      const pause = Math.max(lead, isHeldUp ? 1 : 0);
      await new Promise((resolve) => (pause >= 1 ? setTimeout(resolve, pause) : setImmediate(resolve)));
    }
    return undefined;
  }

  /** Where the chip may run to: one stretch ahead of the wall clock. */
  private limitAt(wallTime: number): Ticks {
    const onTimeOrigin = wallTime - toSeconds(this.now()) * 1e3;
    if (onTimeOrigin - this.origin > MAX_LAG_MILLISECONDS) this.origin = onTimeOrigin;
    return fromSeconds((wallTime - this.origin) / 1e3) + LONGEST_STRETCH;
  }

  private adjustStretch(milliseconds: number): void {
    const factor = Math.min(2, STRETCH_MILLISECONDS / Math.max(milliseconds, 0.01));
    this.stretch = Math.round(Math.min(LONGEST_STRETCH, Math.max(SHORTEST_STRETCH, this.stretch * factor)));
  }
}
