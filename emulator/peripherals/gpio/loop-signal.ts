import { ROUND_TRIP } from '../../board/net';
import type { Simulation } from '../../core/simulation';
import type { Wire } from '../../core/wire';

/** Copies a matrix input to a matrix output at once. If that comes back changed, the ring oscillates as on a chip. */
export function connectLoop(sim: Simulation, input: Wire, output: Wire): void {
  let isCopying = false;
  const copy = (): void => {
    if (isCopying) return again.after(ROUND_TRIP);
    isCopying = true;
    output.drive(input.waveform);
    isCopying = false;
  };
  const again = sim.timer(copy);
  input.onChange(copy);
}
