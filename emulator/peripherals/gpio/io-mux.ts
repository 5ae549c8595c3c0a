import { PADS } from '../../chip/pads';
import { IO_MUX, type IO_MUX_REGISTERS } from '../../chip/registers/io-mux';
import { Peripheral, type Write, type WriteHandlers } from '../../core/peripheral';
import type { RegisterViews, WordCell } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import type { RoutingChanges } from './gpio';

type Registers = typeof IO_MUX_REGISTERS;

/** One register for each pad. The router gives them their effect. */
export class IoMux extends Peripheral<Registers> {
  protected override readonly onWrite: WriteHandlers<Registers> = Object.fromEntries(
    PADS.map(({ name, number }) => [
      name,
      ({ previous }: Write<WordCell>) => previous.word !== this.regs[name].word && this.changes.padChanged(number),
    ]),
  );

  constructor(
    sim: Simulation,
    private readonly changes: RoutingChanges,
  ) {
    super(IO_MUX, sim);
  }

  get settings(): RegisterViews<Registers> {
    return this.regs;
  }
}
