import type { Clock, CycleTimer } from '../core/clock';
import type { PartHost } from '../core/peripheral';
import type { Level } from '../core/waveform';
import { EdgeListener, type Wire } from '../core/wire';

/** An input behind a glitch filter: an edge comes through, late, once the new level has lasted long enough. */
export class FilteredInput {
  private readonly listener: EdgeListener;
  private readonly settling: CycleTimer;
  private readonly state;

  constructor(
    host: PartHost,
    private readonly wire: Wire,
    private readonly clock: Clock,
    /** The shortest pulse that passes, in cycles of the clock. 0 passes all, at once. */
    private readonly threshold: () => number,
    private readonly onEdge: (level: Level) => void,
  ) {
    this.state = host.keep({ listening: false, level: 0 as Level, settlesAt: 0 });
    this.settling = host.cycleTimer(clock, () => this.toggle());
    this.listener = new EdgeListener(host.sim, wire, (level) => this.sample(level));
  }

  get level(): Level {
    return this.state.listening ? this.state.level : this.wire.level;
  }

  /** Edges cost time only while this is on. Call it after a reset too. */
  listen(listening: boolean): void {
    this.state.level = this.level;
    this.state.listening = listening;
    this.listener.listen(listening);
    if (!listening) this.settling.cancel();
  }

  private sample(level: Level): void {
    const { state, settling } = this;
    // A pulse of exactly the threshold ends at the instant when it has lasted long enough.
    const lasted = settling.armed && this.clock.cycles >= state.settlesAt;
    settling.cancel();
    if (lasted) this.toggle();
    if (level === state.level) return;
    const threshold = this.threshold();
    if (threshold === 0) return this.toggle();
    state.settlesAt = this.clock.cycles + threshold;
    settling.atCycle(state.settlesAt);
  }

  private toggle(): void {
    this.state.level = this.state.level ? 0 : 1;
    this.onEdge(this.state.level);
  }
}
