import { LEDC, type LEDC_REGISTERS } from '../../chip/registers/ledc';
import type { Clock, CycleTimer } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { LiveFields } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine, Wire } from '../../core/wire';
import { PwmChannel } from './pwm-channel';
import { PwmTimer } from './pwm-timer';

type Registers = typeof LEDC_REGISTERS;

export interface LedcPorts {
  /** In the order of APB_CLK_SEL. */
  readonly sources: readonly (Clock | undefined)[];
  readonly refTick: Clock;
  readonly interrupt: InterruptLine;
  output(channel: number): Wire;
}

/** Four timers and eight PWM generators. An overflow is an event only if it changes an output or the interrupt. */
export class Ledc extends Peripheral<Registers> {
  private readonly timers = this.regs.TIMERn_CONF.map(
    (_, n) => new PwmTimer(this.host, this.regs, n, () => this.sourceOf(n)),
  );
  private readonly channels: readonly PwmChannel[];
  private readonly overflows: readonly CycleTimer[];

  protected override readonly onWrite: WriteHandlers<Registers> = {
    CHn_CONF0: ({ index }) => {
      this.channels[index].configure();
      this.channels[index].catchUp();
      this.channels[index].drive();
    },
    TIMERn_CONF: ({ index }) => {
      this.timers[index].configure();
      this.redraw();
    },
    CONF: () => this.timers.forEach((timer) => timer.configure()),
  };

  protected override readonly live: LiveFields<Registers> = {
    TIMERn_VALUE: { CNT: (n) => this.timers[n].count },
    INT_RAW: {
      TIMERn_OVF: (_, n) => this.regs.INT_RAW.TIMERn_OVF[n] || this.timers[n].hasOverflowed,
      OVF_CNT_CHn: (_, n) => this.regs.INT_RAW.OVF_CNT_CHn[n] || this.channels[n].hasCountedOverflows,
    },
  };

  constructor(
    sim: Simulation,
    private readonly ports: LedcPorts,
  ) {
    super(LEDC, sim);
    const { host, regs, timers } = this;
    this.channels = regs.CHn_CONF0.map((_, n) => new PwmChannel(host, regs, n, timers, ports.output(n)));
    this.overflows = timers.map(({ clock }) => this.cycleTimer(clock, () => this.redraw()));
    for (const { clock } of timers) {
      clock.onChange(() => {
        this.redraw();
        this.update();
      });
    }
  }

  override write(offset: number, value: number): void {
    // Firmware may set duties in a tight loop, many times in each period.
    if (this.timers.some((timer) => timer.hasOverflowed)) this.catchUp();
    super.write(offset, value);
  }

  protected override onReset(): void {
    for (const timer of this.timers) timer.configure();
    this.redraw();
  }

  protected override update(): void {
    this.timers.forEach((timer, n) => {
      const period = timer.clock.running ? this.nextEvent(timer) : Infinity;
      if (period === Infinity) this.overflows[n].cancel();
      else this.overflows[n].atCycle(timer.cycleOf(period));
    });
    this.ports.interrupt.set(this.regs.INT_ST.word !== 0);
  }

  private nextEvent(timer: PwmTimer): number {
    let period = timer.nextEvent;
    for (const channel of this.channels) period = Math.min(period, channel.nextEvent(timer));
    return period;
  }

  /** REF_TICK is only sampled, so it too needs LEDC_PWM_CLK. */
  private sourceOf(n: number): Clock | undefined {
    const pwmClock = this.ports.sources[this.regs.CONF.APB_CLK_SEL];
    return pwmClock && this.regs.TIMERn_CONF[n].TICK_SEL ? this.ports.refTick : pwmClock;
  }

  private catchUp(): void {
    for (const timer of this.timers) timer.catchUp();
    for (const channel of this.channels) channel.catchUp();
  }

  private redraw(): void {
    this.catchUp();
    for (const channel of this.channels) channel.drive();
  }
}
