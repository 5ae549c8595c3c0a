import type { Timer } from '../../core/scheduler';
import type { Simulation } from '../../core/simulation';
import type { Ticks } from '../../core/time';

/** Acts once a condition has held for a while, and again for as long as it holds. Otherwise it costs nothing. */
export class Trigger {
  private readonly timer: Timer;

  /** `delay` gives a positive time while the condition holds, else undefined. */
  constructor(
    sim: Simulation,
    private readonly delay: () => Ticks | undefined,
    act: () => void,
  ) {
    this.timer = sim.timer(() => {
      act();
      this.restart();
    });
  }

  /** Call it whenever the condition may have changed. */
  check(): void {
    const delay = this.delay();
    if (delay === undefined) this.timer.cancel();
    else if (!this.timer.armed) this.timer.after(delay);
  }

  restart(): void {
    this.timer.cancel();
    this.check();
  }
}
