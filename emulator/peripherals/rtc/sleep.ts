import { RESET_CAUSES } from '../../chip/resets';
import { WAKE_SOURCES, type PowerMode, type WakeSource } from '../../chip/wake-sources';
import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { Timer } from '../../core/scheduler';
import type { RequestReset } from '../reset-controller';
import type { RtcRegisters } from './rtc-registers';

/** The sequencer's own steps on the way up, in slow clock cycles, besides its waits for the oscillators. */
const WAKE_UP_CYCLES = 4;

/** The sequencer that puts the chip to sleep and wakes it. What a power mode does to each block is up to its listeners. */
export class Sleep {
  private readonly state;
  private readonly entry: Timer;
  private readonly wakeUp: CycleTimer;
  private readonly sources: { mask: number; isAsserted: () => boolean }[] = [];
  private readonly listeners: ((mode: PowerMode) => void)[] = [];

  constructor(
    host: PartHost,
    private readonly regs: RtcRegisters,
    private readonly slowClock: Clock,
    private readonly reset: RequestReset,
  ) {
    this.state = host.keep({ mode: 'awake' as PowerMode, earliestEnd: 0 });
    this.entry = host.timer(() => this.enter());
    this.wakeUp = host.cycleTimer(slowClock, () => this.finish());
  }

  get mode(): PowerMode {
    return this.state.mode;
  }

  /** Asleep, and nothing has asked for the end yet. */
  get isWaiting(): boolean {
    return this.mode !== 'awake' && !this.wakeUp.armed;
  }

  /** RTC_IO and SENS have lost their power. A touch sensor that scans keeps it on. */
  get arePeripheralsOff(): boolean {
    const { PWC, TOUCH_CTRL2 } = this.regs;
    return this.mode === 'deep' && PWC.PD_EN === 1 && !PWC.FORCE_PU && !TOUCH_CTRL2.TOUCH_SLP_TIMER_EN;
  }

  onChange(listener: (mode: PowerMode) => void): void {
    this.listeners.push(listener);
  }

  /** A source that is a level. It is asked only while it is enabled; call `check` when it may have changed. */
  addSource(source: WakeSource, isAsserted: () => boolean): void {
    this.sources.push({ mask: WAKE_SOURCES[source], isAsserted });
  }

  check(): void {
    if (this.isWaiting) this.wakeFor(this.assertedAmong(this.regs.WAKEUP_STATE.WAKEUP_ENA));
  }

  /** For a source that is an event. */
  signal(source: WakeSource): void {
    if (this.isWaiting) this.wakeFor(WAKE_SOURCES[source] & this.regs.WAKEUP_STATE.WAKEUP_ENA);
  }

  /** After a write to STATE0. Sleep begins once the instruction is over. */
  command(): void {
    const { STATE0, SLP_REJECT_CAUSE } = this.regs;
    if (STATE0.SLP_REJECT_CAUSE_CLR) SLP_REJECT_CAUSE.REJECT_CAUSE = 0;
    if (STATE0.SLEEP_EN && this.mode === 'awake') this.entry.after(0);
  }

  /** Every reset ends a sleep. */
  end(): void {
    this.entry.cancel();
    this.wakeUp.cancel();
    this.regs.STATE0.SLEEP_EN = 0;
    if (this.mode !== 'awake') this.change('awake');
  }

  private enter(): void {
    const { DIG_PWC, SLP_REJECT_CONF, SLP_REJECT_CAUSE, INT_RAW, TIMER5 } = this.regs;
    const mode = DIG_PWC.DG_WRAP_PD_EN ? 'deep' : 'light';
    const mayReject = mode === 'deep' ? SLP_REJECT_CONF.DEEP_SLP_REJECT_EN : SLP_REJECT_CONF.LIGHT_SLP_REJECT_EN;
    const objections = mayReject && this.assertedAmong(SLP_REJECT_CONF.SLEEP_REJECT_ENA);
    if (objections) {
      SLP_REJECT_CAUSE.REJECT_CAUSE = objections;
      INT_RAW.SLP_REJECT = 1;
      return this.end();
    }
    this.state.earliestEnd = this.slowClock.cycles + TIMER5.MIN_SLP_VAL;
    this.change(mode);
    this.check();
  }

  private wakeFor(causes: number): void {
    if (causes === 0) return;
    const { SLP_WAKEUP_CAUSE, TIMER1 } = this.regs;
    SLP_WAKEUP_CAUSE.WAKEUP_CAUSE = causes;
    const waits = TIMER1.CK8M_WAIT + TIMER1.XTL_BUF_WAIT + TIMER1.PLL_BUF_WAIT + WAKE_UP_CYCLES;
    this.wakeUp.atCycle(Math.max(this.slowClock.cycles, this.state.earliestEnd) + waits);
  }

  private finish(): void {
    this.regs.INT_RAW.SLP_WAKEUP = 1;
    if (this.mode === 'deep') this.reset(RESET_CAUSES.DEEP_SLEEP);
    else this.end();
  }

  private assertedAmong(enabled: number): number {
    return this.sources.reduce((all, { mask, isAsserted }) => (enabled & mask && isAsserted() ? all | mask : all), 0);
  }

  private change(mode: PowerMode): void {
    this.state.mode = mode;
    for (const listener of this.listeners) listener(mode);
  }
}
