import type { PartHost } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';

/** What a block gives its parts, for a board part that reuses one. Nothing on the board is reset or gated. */
export function partHost(sim: Simulation): Pick<PartHost, 'sim' | 'keep' | 'timer' | 'cycleTimer'> {
  return {
    sim,
    keep: (state) => sim.keep(state),
    timer: (fire) => sim.timer(fire),
    cycleTimer: (clock, fire) => clock.timer(fire),
  };
}
