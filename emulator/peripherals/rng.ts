import { RNG, type RNG_REGISTERS } from '../chip/registers/rng';
import type { Simulation } from '../core/simulation';
import { PartlyKnown } from './radio/partly-known';

/**
 * Random words from a seed (SplitMix32), so that runs repeat. A reset does not restart the sequence. The registers
 * around this one are the radio's.
 */
export class Rng extends PartlyKnown<typeof RNG_REGISTERS> {
  private readonly state;

  protected override readonly live = { DATA: { DATA: () => scramble(this.state.position) } };
  protected override readonly onRead = { DATA: () => this.advance() };

  constructor(sim: Simulation, seed: number) {
    super(RNG, sim);
    this.state = sim.keep({ position: scramble(seed) });
    this.advance();
  }

  private advance(): void {
    this.state.position = (this.state.position + 0x9e37_79b9) | 0;
  }
}

function scramble(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x21f0_aaad);
  const second = Math.imul(first ^ (first >>> 15), 0x735a_2d97);
  return second ^ (second >>> 15);
}
