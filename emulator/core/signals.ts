import type { Simulation } from './simulation';
import { HIGH } from './waveform';
import { Wire } from './wire';

export interface OutputSignal {
  readonly data: Wire;
  /** The peripheral's output enable, high until it says otherwise. */
  readonly enable: Wire;
}

/** The wires between the peripherals and the GPIO matrix, by the manual's signal names less `_in` and `_out`. */
export class Signals {
  private readonly inputs = new Map<string, Wire>();
  private readonly outputs = new Map<string, OutputSignal>();

  constructor(private readonly sim: Simulation) {}

  input(name: string): Wire {
    const wire = this.inputs.get(name) ?? new Wire(this.sim);
    this.inputs.set(name, wire);
    return wire;
  }

  output(name: string): OutputSignal {
    const signal = this.outputs.get(name) ?? { data: new Wire(this.sim), enable: new Wire(this.sim, HIGH) };
    this.outputs.set(name, signal);
    return signal;
  }
}
