import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { SensRegisters } from './arbiter';
import { clamp } from './converters';
import { reportPoweredDown } from './one-shot';

export interface TemperaturePorts {
  readonly clock: Clock;
  /** With the error that the eFuses record. */
  celsius(): number;
  /** The analog setting TSENS_DAC. */
  range(): number;
  onReady(): void;
}

const CELSIUS_PER_COUNT = 0.4386;
const CELSIUS_AT_ZERO = -20.52;
const CELSIUS_PER_RANGE = 27.88;
/** How many ranges each documented setting lies above the middle one. */
const RANGES: Readonly<Record<number, number | undefined>> = { 5: 2, 7: 1, 15: 0, 11: -1, 10: -2 };
const MAX_COUNT = 255;
/** An estimate, in cycles of the divided clock. */
const READING_CYCLES = 8;

export class TemperatureSensor {
  private readonly reading: CycleTimer;

  constructor(
    private readonly host: PartHost,
    private readonly regs: SensRegisters,
    private readonly ports: TemperaturePorts,
  ) {
    this.reading = host.cycleTimer(ports.clock, () => this.finish());
  }

  /** After TSENS_DUMP_OUT has changed. */
  dumpChanged(): void {
    const control = this.regs.SAR_TSENS_CTRL;
    control.TSENS_READY = 0;
    if (!control.TSENS_DUMP_OUT) return;
    this.reading.afterCycles(READING_CYCLES * Math.max(1, control.TSENS_CLK_DIV));
  }

  clear(): void {
    this.reading.cancel();
    this.regs.SAR_TSENS_CTRL.TSENS_OUT = this.regs.SAR_TSENS_CTRL.TSENS_READY = 0;
  }

  private finish(): void {
    const control = this.regs.SAR_TSENS_CTRL;
    // Some PHY libraries pulse TSENS_DUMP_OUT with the sensor off. They do not wait, and their user can do nothing.
    if (control.TSENS_DUMP_OUT && !control.TSENS_POWER_UP)
      reportPoweredDown(this.host, 'The temperature sensor', 'Set TSENS_POWER_UP in SENS.SAR_TSENS_CTRL');
    const zero = CELSIUS_AT_ZERO + CELSIUS_PER_RANGE * (RANGES[this.ports.range()] ?? 0);
    const celsius = this.ports.celsius();
    // Drivers cut off the fraction of a degree, so of the two nearest steps this takes the one farther from 0.
    const count = clamp((celsius < 0 ? Math.floor : Math.ceil)((celsius - zero) / CELSIUS_PER_COUNT), 0, MAX_COUNT);
    control.TSENS_OUT = control.TSENS_POWER_UP ? count ^ (control.TSENS_IN_INV * MAX_COUNT) : 0;
    control.TSENS_READY = control.TSENS_DUMP_OUT;
    if (control.TSENS_INT_EN) this.ports.onReady();
  }
}
