import { toSeconds } from '../emulator/core/time';
import type { Machine } from '../emulator/machine';
import type { Timeline } from './history/timeline';
import type { ChipStatus } from './protocol-registers';

const INTERVAL_MILLISECONDS = 250;
/** The speed is the mean over this many intervals, because the chip runs in bursts. */
const WINDOW = 8;

/** Tells how far the chip has come and how fast it goes. */
export class StatusTicker {
  /** Empty while the chip is stopped. */
  private samples: { wall: number; seconds: number }[] = [];
  private speed?: number;

  constructor(
    private readonly parts: { readonly machine: Machine; readonly timeline: Timeline },
    private readonly listener: (status: ChipStatus) => void,
  ) {}

  setRunning(isRunning: boolean): void {
    this.samples = isRunning ? [{ wall: performance.now(), seconds: toSeconds(this.parts.machine.now) }] : [];
    this.speed = undefined;
    this.send();
  }

  /** Call it often while the chip runs. */
  tick(): void {
    const { samples } = this;
    const wall = performance.now();
    if (samples.length === 0 || wall - samples[samples.length - 1].wall < INTERVAL_MILLISECONDS) return;
    const seconds = toSeconds(this.parts.machine.now);
    this.speed = (1e3 * (seconds - samples[0].seconds)) / (wall - samples[0].wall);
    this.samples = [...samples, { wall, seconds }].slice(-WINDOW);
    this.send();
  }

  send(): void {
    const { machine, timeline } = this.parts;
    const { end } = timeline;
    this.listener({
      isRunning: this.samples.length > 0,
      seconds: toSeconds(machine.now),
      // A search of the past goes back and forth.
      speed: end === undefined ? this.speed : undefined,
      secondsBehind: end === undefined ? undefined : toSeconds(end - machine.now),
    });
  }
}
