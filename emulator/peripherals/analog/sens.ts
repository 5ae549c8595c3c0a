import { ADC_UNITS } from '../../chip/analog';
import { SENS, type SENS_REGISTERS } from '../../chip/registers/sens';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { LiveFields } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import type { SensRegisters } from './arbiter';
import { Dac, type DacChannelPorts } from './dac';
import { OneShot, type OneShotPorts } from './one-shot';
import { TemperatureSensor, type TemperaturePorts } from './temperature-sensor';
import { TouchSensor, type TouchPorts } from './touch-sensor';

type Registers = typeof SENS_REGISTERS;

export interface SensPorts
  extends TouchPorts, Pick<OneShotPorts, 'converters' | 'arbiter'>, Pick<TemperaturePorts, 'celsius' | 'range'> {
  readonly dacs: readonly DacChannelPorts[];
}

/** The analog blocks of the always-on domain. */
export class Sens extends Peripheral<Registers> {
  readonly oneShots: readonly OneShot[];
  readonly dac: Dac;
  readonly touch: TouchSensor;
  private readonly temperature: TemperatureSensor;

  protected override readonly onWrite: WriteHandlers<Registers> = {
    SAR_MEAS1_CTRL1: () => this.regs.SAR_MEAS1_CTRL1.RTC_RESET && this.oneShots.forEach((each) => each.abandon()),
    SAR_MEASn_CTRL2: ({ index, previous }) => {
      if (this.regs.SAR_MEASn_CTRL2[index].START_SAR > previous.START_SAR) this.oneShots[index].start();
    },
    SAR_TSENS_CTRL: ({ previous }) => {
      if (this.regs.SAR_TSENS_CTRL.TSENS_DUMP_OUT !== previous.TSENS_DUMP_OUT) this.temperature.dumpChanged();
    },
    SAR_TSENS_CTRL2: () => this.regs.SAR_TSENS_CTRL2.TSENS_RESET && this.temperature.clear(),
    SAR_TOUCH_CONF: () =>
      this.regs.SAR_TOUCH_CONF.TOUCH_STATUS_CLR ? this.touch.clearActive() : this.touch.configure(),
    SAR_TOUCH_THRESn: () => this.touch.configure(),
    SAR_TOUCH_CHN_ST: () => this.touch.clearBenchmarks(this.regs.SAR_TOUCH_CHN_ST.TOUCH_CHANNEL_CLR),
    SAR_DAC_CTRL1: () => this.dac.configure(),
    SAR_DAC_CTRL2: () => this.dac.configure(),
  };

  protected override readonly live: LiveFields<Registers> = {
    SAR_SLAVE_ADDR1: { MEAS_STATUS: () => this.oneShots[0].isBusy },
    SAR_TOUCH_CHN_ST: {
      TOUCH_PAD_ACTIVE: () => this.touch.activeChannels,
      TOUCH_MEAS_DONE: () => !this.touch.isScanning,
    },
    SAR_TOUCH_STATUSn: {
      TOUCH_PAD_DATA: (index) => this.touch.shownValue(index + 1),
      TOUCH_PAD_DEBOUNCE: (index) => this.touch.channel(index + 1)?.debounce ?? 0,
    },
    SAR_TOUCH_SLP_STATUS: {
      TOUCH_SLP_DATA: () => this.touch.shownValue(0),
      TOUCH_SLP_DEBOUNCE: () => this.touch.channel(0)?.debounce ?? 0,
    },
    SAR_TOUCH_APPR_STATUS: {
      TOUCH_APPROACH_PAD0_CNT: () => this.summed(this.regs.SAR_TOUCH_CONF.TOUCH_APPROACH_PAD0),
      TOUCH_APPROACH_PAD1_CNT: () => this.summed(this.regs.SAR_TOUCH_CONF.TOUCH_APPROACH_PAD1),
      TOUCH_APPROACH_PAD2_CNT: () => this.summed(this.regs.SAR_TOUCH_CONF.TOUCH_APPROACH_PAD2),
      TOUCH_SLP_APPROACH_CNT: () => this.touch.channel(0)?.summed ?? 0,
    },
  };

  constructor(sim: Simulation, ports: SensPorts) {
    super(SENS, sim);
    const { host, regs } = this;
    const { fast: clock, raise } = ports;
    this.oneShots = ADC_UNITS.map(
      (unit) => new OneShot(host, regs, unit, { ...ports, clock, onDone: () => raise(unit ? 'SARADC2' : 'SARADC1') }),
    );
    this.temperature = new TemperatureSensor(host, regs, { ...ports, clock, onReady: () => raise('TSENS') });
    this.dac = new Dac(host, regs, { clock, channels: ports.dacs });
    this.touch = new TouchSensor(host, regs, ports);
  }

  get settings(): SensRegisters {
    return this.regs;
  }

  protected override onReset(): void {
    this.dac.configure();
  }

  private summed(pad: number): number {
    return (pad && this.touch.channel(pad)?.summed) ?? 0;
  }
}
