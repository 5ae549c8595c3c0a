import { PCNT_REGISTERS } from '../../chip/registers/pcnt';
import type { Clock } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { RegisterViews } from '../../core/register-view';
import type { Level } from '../../core/waveform';
import type { Wire } from '../../core/wire';
import { FilteredInput } from '../filtered-input';

export interface ChannelInputs {
  readonly pulse: Wire;
  readonly control: Wire;
}

const ZeroMode = PCNT_REGISTERS.Un_STATUS.fields.CNT_THR_ZERO_MODE.values;
/** By edge mode, then by control mode. Their product is the step. */
const EDGE_STEPS = [0, 1, -1, 0];
const CONTROL_FACTORS = [1, -1, 0, 0];

const signed16 = (value: number): number => (value << 16) >> 16;

/** Two channels that step one signed counter, and its five watch points. */
export class CounterUnit {
  private readonly config;
  private readonly channels: readonly { pulse: FilteredInput; control: FilteredInput }[];

  constructor(
    private readonly host: PartHost,
    private readonly regs: RegisterViews<typeof PCNT_REGISTERS>,
    private readonly n: number,
    private readonly clock: Clock,
    inputs: (channel: number) => ChannelInputs,
  ) {
    const config = (this.config = regs.Un_CONF0[n]);
    const threshold = (): number => (config.FILTER_EN ? config.FILTER_THRES : 0);
    this.channels = config.CHn_POS_MODE.map((_, channel) => {
      const { pulse, control } = inputs(channel);
      return {
        control: new FilteredInput(host, control, clock, threshold, () => {}),
        pulse: new FilteredInput(host, pulse, clock, threshold, (level) => this.countEdge(channel, level)),
      };
    });
  }

  /** Listens only to the inputs that can change the count. */
  configure(): void {
    const { config, n } = this;
    const { PULSE_CNT_RST_Un, CNT_PAUSE_Un } = this.regs.CTRL;
    if (PULSE_CNT_RST_Un[n]) this.regs.Un_CNT[n].PULSE_CNT = 0;
    const runs = this.clock.running && !PULSE_CNT_RST_Un[n] && !CNT_PAUSE_Un[n];
    this.channels.forEach(({ pulse, control }, channel) => {
      const edgesCount = EDGE_STEPS[config.CHn_POS_MODE[channel]] || EDGE_STEPS[config.CHn_NEG_MODE[channel]];
      const counts = runs && edgesCount !== 0;
      pulse.listen(counts);
      control.listen(counts && config.CHn_HCTRL_MODE[channel] !== config.CHn_LCTRL_MODE[channel]);
    });
  }

  private countEdge(channel: number, level: Level): void {
    const { config } = this;
    const edgeModes = level ? config.CHn_POS_MODE : config.CHn_NEG_MODE;
    const controlModes = this.channels[channel].control.level ? config.CHn_HCTRL_MODE : config.CHn_LCTRL_MODE;
    const step = EDGE_STEPS[edgeModes[channel]] * CONTROL_FACTORS[controlModes[channel]];
    if (step) this.count(step);
  }

  private count(step: number): void {
    const { config, regs, n } = this;
    const reached = signed16(regs.Un_CNT[n].PULSE_CNT + step);
    const atHigh = step > 0 && reached === signed16(regs.Un_CONF2[n].CNT_H_LIM);
    const atLow = step < 0 && reached === signed16(regs.Un_CONF2[n].CNT_L_LIM);
    // A limit clears the count whether or not it is watched.
    const count = atHigh || atLow ? 0 : reached;
    regs.Un_CNT[n].PULSE_CNT = count;

    const status = regs.Un_STATUS[n];
    const isAbove = (reached || -step) > 0;
    if (count === 0) status.CNT_THR_ZERO_MODE = isAbove ? ZeroMode.ZERO_FROM_ABOVE : ZeroMode.ZERO_FROM_BELOW;
    else status.CNT_THR_ZERO_MODE = isAbove ? ZeroMode.POSITIVE : ZeroMode.NEGATIVE;

    const high = +atHigh & config.THR_H_LIM_EN;
    const low = +atLow & config.THR_L_LIM_EN;
    const zero = +(count === 0) & config.THR_ZERO_EN;
    const thresholds = regs.Un_CONF1[n].CNT_THRESn.map(
      (threshold, index) => +(reached === signed16(threshold)) & config.THR_THRESn_EN[index],
    );
    if (!high && !low && !zero && !thresholds.includes(1)) return;
    status.CNT_THR_H_LIM_LAT = high;
    status.CNT_THR_L_LIM_LAT = low;
    status.CNT_THR_ZERO_LAT = zero;
    thresholds.forEach((isMet, index) => (status.CNT_THR_THRESn_LAT[index] = isMet));
    regs.INT_RAW.CNT_THR_EVENT_Un[n] = 1;
    this.host.update();
  }
}
