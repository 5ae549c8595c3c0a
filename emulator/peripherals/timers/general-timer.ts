import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import { Counter, join64 } from './counter';

/** The registers that the two general timers and the low-power timer have in common. */
export interface TimerRegisters {
  readonly CONFIG: { EN: number; INCREASE: number; AUTORELOAD: number; DIVIDER: number; ALARM_EN: number };
  readonly LO: { LO: number };
  readonly HI: { HI: number };
  readonly ALARMLO: { ALARM_LO: number };
  readonly ALARMHI: { ALARM_HI: number };
  readonly LOADLO: { LOAD_LO: number };
  readonly LOADHI: { LOAD_HI: number };
}

export const prescalerOf = (field: number): number => field || 65536;

/** A 64-bit up or down timer with a prescaler and an alarm. */
export class GeneralTimer {
  private readonly clock: Clock;
  private readonly counter: Counter;
  private readonly alarm: CycleTimer;

  constructor(
    host: PartHost,
    private readonly regs: TimerRegisters,
    private readonly source: () => Clock,
    private readonly onAlarm: () => void,
  ) {
    this.clock = host.clock();
    this.counter = new Counter(host, this.clock);
    this.alarm = host.cycleTimer(this.clock, () => this.fire());
  }

  configure(): void {
    const { CONFIG } = this.regs;
    const starts = CONFIG.EN && !this.clock.running;
    this.clock.follow(CONFIG.EN ? this.source() : undefined, prescalerOf(CONFIG.DIVIDER));
    if (starts) this.clock.restartCycle();
    this.counter.setStep(CONFIG.INCREASE ? 1 : -1);
    this.armAlarm();
  }

  latch(): void {
    const { high, low } = this.counter.words;
    this.regs.LO.LO = low;
    this.regs.HI.HI = high;
  }

  reload(): void {
    this.counter.load(join64(this.regs.LOADHI.LOAD_HI, this.regs.LOADLO.LOAD_LO));
    this.armAlarm();
  }

  /** An alarm that the counter has already passed fires at once. */
  armAlarm(): void {
    const { CONFIG, ALARMHI, ALARMLO } = this.regs;
    if (!CONFIG.ALARM_EN || !CONFIG.EN) return this.alarm.cancel();
    this.alarm.afterCycles(this.counter.cyclesUntil(join64(ALARMHI.ALARM_HI, ALARMLO.ALARM_LO)));
  }

  private fire(): void {
    this.regs.CONFIG.ALARM_EN = 0;
    if (this.regs.CONFIG.AUTORELOAD) this.reload();
    this.onAlarm();
  }
}
