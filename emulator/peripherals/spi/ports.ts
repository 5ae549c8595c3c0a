import type { SPI_REGISTERS } from '../../chip/registers/spi';
import type { RegisterViews } from '../../core/register-view';
import type { OutputSignal } from '../../core/signals';
import type { Wire } from '../../core/wire';

export type SpiRegisters = RegisterViews<typeof SPI_REGISTERS>;

export interface TwoWaySignal {
  readonly input: Wire;
  readonly output: OutputSignal;
}

export interface SpiPins {
  readonly clock: TwoWaySignal;
  /** By the numbers of lines.ts. SPI3 has only two. */
  readonly data: readonly TwoWaySignal[];
  readonly selects: readonly OutputSignal[];
  readonly slaveSelect: Wire;
}
