import { ADC_MAX, type AdcUnit } from '../../chip/analog';
import { SENS_REGISTERS } from '../../chip/registers/sens';
import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { Arbiter, SensRegisters } from './arbiter';
import type { Converters } from './converters';

export interface OneShotPorts {
  readonly clock: Clock;
  readonly converters: Converters;
  readonly arbiter: Arbiter;
  onDone(): void;
}

/** An estimate, in cycles of the divided clock: a cycle a bit, and the rest to power up and sample. */
const CONVERSION_CYCLES = 24;
const REFUSED = 1 << 14;
const CUT_SHORT = 1 << 15;
const { OFF } = SENS_REGISTERS.SAR_POWER_XPD_SAR.fields.FORCE_XPD_SAR.values;

/** The RTC controller of one ADC, which converts one channel when firmware asks. */
export class OneShot {
  private readonly state;
  private readonly end: CycleTimer;

  constructor(
    private readonly host: PartHost,
    private readonly regs: SensRegisters,
    private readonly unit: AdcUnit,
    private readonly ports: OneShotPorts,
  ) {
    this.state = host.keep({ result: 0 });
    this.end = host.cycleTimer(ports.clock, () => this.finish());
  }

  get isBusy(): boolean {
    return this.end.armed;
  }

  start(): void {
    const control = this.regs.SAR_MEASn_CTRL2[this.unit];
    if (!control.START_FORCE) return;
    control.DONE_SAR = 0;
    this.state.result = this.sample();
    this.end.afterCycles(CONVERSION_CYCLES * Math.max(1, this.reader.divider));
  }

  abandon(): void {
    this.end.cancel();
  }

  preempt(): void {
    this.state.result = CUT_SHORT;
  }

  private get reader(): { divider: number; inverts: number; interrupts: number } {
    const { SAR_READER1_CTRL: first, SAR_READER2_CTRL: second } = this.regs;
    return this.unit === 0
      ? { divider: first.SAR1_CLK_DIV, inverts: first.SAR1_DATA_INV, interrupts: first.SAR1_INT_EN }
      : { divider: second.SAR2_CLK_DIV, inverts: second.SAR2_DATA_INV, interrupts: second.SAR2_INT_EN };
  }

  private sample(): number {
    const { regs, unit, ports } = this;
    if (!ports.arbiter.request(unit, 'one-shot')) return unit === 0 ? 0 : REFUSED;
    if (regs.SAR_POWER_XPD_SAR.FORCE_XPD_SAR === OFF) {
      reportPoweredDown(this.host, `ADC${unit + 1}`, 'Write 0 or 3 to FORCE_XPD_SAR in SENS.SAR_POWER_XPD_SAR');
      return 0;
    }
    const { EN_PAD, EN_PAD_FORCE } = regs.SAR_MEASn_CTRL2[unit];
    const channel = EN_PAD_FORCE ? 31 - Math.clz32(EN_PAD & -EN_PAD) : -1;
    // With no channel, as in self-calibration, the attenuation of channel 0 applies.
    const attenuation = (regs.SAR_ATTENn[unit].ATTEN >>> (2 * Math.max(0, channel))) & 3;
    return ports.converters.convert(unit, channel, attenuation) ^ (this.reader.inverts * ADC_MAX);
  }

  private finish(): void {
    const control = this.regs.SAR_MEASn_CTRL2[this.unit];
    control.DATA_SAR = this.state.result;
    control.DONE_SAR = 1;
    if (this.reader.interrupts) this.ports.onDone();
  }
}

export function reportPoweredDown({ sim }: PartHost, sensor: string, remedy: string): void {
  sim.findings.report({
    id: 'analog-powered-down',
    cause: `${sensor} was read while it is powered down, so it gave 0.`,
    fix: `${remedy} first.`,
  });
}
