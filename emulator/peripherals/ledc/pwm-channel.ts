import type { PartHost } from '../../core/peripheral';
import { steady } from '../../core/waveform';
import type { Wire } from '../../core/wire';
import type { LedcRegisters, PwmTimer } from './pwm-timer';
import { DUTY_PER_COUNT, pwmWaveform } from './pwm-waveform';

/** What PARA_UP hands over. */
interface Settings {
  readonly timer: number;
  readonly enabled: boolean;
  readonly countsOverflows: boolean;
  readonly hpoint: number;
  readonly duty: number;
  readonly fade?: { readonly steps: number; readonly periodsPerStep: number; readonly change: number };
}

const AT_RESET: Settings = { timer: 0, enabled: false, countsOverflows: false, hpoint: 0, duty: 0 };

/** One PWM generator: its phase, duty, fade and overflow count. */
export class PwmChannel {
  private readonly state;

  constructor(
    host: PartHost,
    private readonly regs: LedcRegisters,
    private readonly n: number,
    private readonly timers: readonly PwmTimer[],
    private readonly output: Wire,
  ) {
    this.state = host.keep({
      settings: AT_RESET,
      pending: undefined as { settings: Settings; period: number } | undefined,
      stepsLeft: 0,
      nextStep: Infinity,
      /** The overflow count as it was in `countedPeriod`. */
      overflows: 0,
      countedPeriod: 0,
    });
  }

  /** Whether the overflow count has come round since the flag in INT_RAW was brought up to date. */
  get hasCountedOverflows(): boolean {
    return this.state.settings.countsOverflows && this.timer.period >= this.nextOverflowEvent;
  }

  /** After a write to CONF0. */
  configure(): void {
    const config = this.regs.CHn_CONF0[this.n];
    if (config.OVF_CNT_RESET) this.state.overflows = 0;
    if (!config.PARA_UP) return;
    const { DUTY_START, DUTY_NUM, DUTY_CYCLE, DUTY_SCALE, DUTY_INC } = this.regs.CHn_CONF1[this.n];
    const change = (DUTY_INC ? DUTY_SCALE : -DUTY_SCALE) * DUTY_PER_COUNT;
    const settings = {
      timer: config.TIMER_SEL,
      enabled: config.SIG_OUT_EN === 1,
      countsOverflows: config.OVF_CNT_EN === 1,
      hpoint: this.regs.CHn_HPOINT[this.n].HPOINT,
      duty: this.regs.CHn_DUTY[this.n].DUTY,
      fade: DUTY_START ? { steps: DUTY_NUM, periodsPerStep: DUTY_CYCLE || 1, change } : undefined,
    };
    this.state.pending = { settings, period: this.timers[settings.timer].period + 1 };
  }

  catchUp(): void {
    const { state } = this;
    this.countOverflows();
    if (state.pending) {
      const { settings, period } = state.pending;
      const timer = this.timers[settings.timer];
      // A timer that stands still will not overflow, so there is nothing to wait for.
      if (timer.period >= period || !timer.clock.running) this.apply(settings);
    }
    if (this.timer.period >= state.nextStep) this.step();
  }

  /** The next period of `timer` whose start needs an event. */
  nextEvent(timer: PwmTimer): number {
    const { INT_ENA, INT_RAW } = this.regs;
    const counts = timer === this.timer && this.state.settings.countsOverflows;
    const interrupts = counts && INT_ENA.OVF_CNT_CHn[this.n] && !INT_RAW.OVF_CNT_CHn[this.n];
    const change = this.nextChange(timer);
    const lastUnchanged = change === Infinity ? change : Math.max(change - 1, timer.period + 1);
    return Math.min(lastUnchanged, interrupts ? this.nextOverflowEvent : Infinity);
  }

  drive(): void {
    const { timer, regs, n } = this;
    const { enabled, hpoint } = this.state.settings;
    if (!enabled) return this.output.drive(steady(regs.CHn_CONF0[n].IDLE_LV));
    // The period before a change is drawn alone, lest a listener see the first edge of a period that never comes.
    const repeats = this.nextChange(timer) > timer.period + 1;
    this.output.drive(pwmWaveform(timer, hpoint, regs.CHn_DUTY_R[n].DUTY_R, repeats));
  }

  private get timer(): PwmTimer {
    return this.timers[this.state.settings.timer];
  }

  private get overflowsPerEvent(): number {
    return this.regs.CHn_CONF0[this.n].OVF_NUM + 1;
  }

  private get nextOverflowEvent(): number {
    const { settings, countedPeriod, overflows } = this.state;
    return settings.countsOverflows ? countedPeriod + Math.max(1, this.overflowsPerEvent - overflows) : Infinity;
  }

  private nextChange(timer: PwmTimer): number {
    const { pending, nextStep } = this.state;
    if (pending && this.timers[pending.settings.timer] === timer) return pending.period;
    return timer === this.timer ? nextStep : Infinity;
  }

  private countOverflows(): void {
    const { state } = this;
    const { period } = this.timer;
    if (this.hasCountedOverflows) {
      this.regs.INT_RAW.OVF_CNT_CHn[this.n] = 1;
      state.overflows = (period - this.nextOverflowEvent) % this.overflowsPerEvent;
    } else if (state.settings.countsOverflows) {
      state.overflows += period - state.countedPeriod;
    }
    state.countedPeriod = period;
  }

  private apply(settings: Settings): void {
    const { state } = this;
    state.settings = settings;
    state.pending = undefined;
    state.countedPeriod = this.timer.period;
    state.stepsLeft = settings.fade?.steps ?? 0;
    this.regs.CHn_DUTY_R[this.n].DUTY_R = settings.duty;
    this.planStep();
  }

  private step(): void {
    this.regs.CHn_DUTY_R[this.n].DUTY_R += this.state.settings.fade?.change ?? 0;
    this.state.stepsLeft--;
    this.planStep();
  }

  private planStep(): void {
    const { state } = this;
    const { fade } = state.settings;
    state.nextStep = fade && state.stepsLeft > 0 ? this.timer.period + fade.periodsPerStep : Infinity;
    if (fade && state.stepsLeft === 0) this.regs.INT_RAW.DUTY_CHNG_END_CHn[this.n] = 1;
  }
}
