import { findInput, findOutput, type MatrixInput } from '../chip/signals';
import type { Simulation } from './simulation';
import { HIGH, steady } from './waveform';
import { Wire } from './wire';

export interface OutputSignal {
  readonly data: Wire;
  /** The peripheral's output enable, high until it says otherwise. */
  readonly enable: Wire;
}

/**
 * The wires between the peripherals and the GPIO matrix, by the names of chip/signals.ts in any case of letters.
 * A signal has wires only once a model has asked for it, which it does while the machine is built.
 */
export class Signals {
  /** For the matrix: the signals that have a model. */
  readonly inputs = new Map<MatrixInput, Wire>();
  readonly outputs = new Map<string, OutputSignal>();
  private readonly outputListeners: ((name: string) => void)[] = [];

  constructor(private readonly sim: Simulation) {}

  input(name: string): Wire {
    const signal = findInput(name);
    if (!signal) throw new Error(`The GPIO matrix has no input signal ${name}.`);
    const wire = this.inputs.get(signal) ?? new Wire(this.sim, steady(signal.unroutedLevel));
    this.inputs.set(signal, wire);
    return wire;
  }

  output(name: string): OutputSignal {
    const signal = findOutput(name);
    if (!signal) throw new Error(`The GPIO matrix has no output signal ${name}.`);
    return this.outputs.get(signal.name) ?? this.addOutput(signal.name);
  }

  /** For the matrix: an output's data or enable has a new waveform. */
  onOutputChange(listener: (name: string) => void): void {
    this.outputListeners.push(listener);
  }

  private addOutput(name: string): OutputSignal {
    const output = { data: new Wire(this.sim), enable: new Wire(this.sim, HIGH) };
    const notify = (): void => {
      for (const listener of this.outputListeners) listener(name);
    };
    output.data.onChange(notify);
    output.enable.onChange(notify);
    this.outputs.set(name, output);
    return output;
  }
}
