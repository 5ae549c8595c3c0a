import type { TIMG_REGISTERS } from '../../chip/registers/timg';
import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { RegisterViews } from '../../core/register-view';

/** Counts crystal cycles over a number of cycles of a slow clock. */
export class SlowClockCalibration {
  private readonly measured: Clock;
  private readonly completion: CycleTimer;
  private readonly timeout: CycleTimer;
  private readonly state;

  constructor(
    host: PartHost,
    private readonly regs: RegisterViews<typeof TIMG_REGISTERS>,
    private readonly xtal: Clock,
    /** In the order of RTC_CALI_CLK_SEL. */
    private readonly sources: readonly Clock[],
  ) {
    this.measured = host.clock();
    this.completion = host.cycleTimer(this.measured, () => this.complete());
    this.timeout = host.cycleTimer(xtal, () => (regs.RTCCALICFG2.RTC_CALI_TIMEOUT = 1));
    this.state = host.keep({ startedAt: 0 });
    xtal.onChange(() => this.selectSource());
  }

  /** After a write to RTCCALICFG. A continuous measurement is made once, since each repeat would give the same. */
  configure(wasStarted: boolean): void {
    const config = this.regs.RTCCALICFG;
    this.selectSource();
    if (!config.RTC_CALI_START_CYCLING && (wasStarted || !config.RTC_CALI_START)) return;
    config.RTC_CALI_RDY = this.regs.RTCCALICFG2.RTC_CALI_TIMEOUT = 0;
    this.state.startedAt = this.xtal.cycles;
    this.measured.restartCycle();
    this.completion.afterCycles(config.RTC_CALI_MAX);
    this.limitChanged();
  }

  limitChanged(): void {
    if (this.completion.armed)
      this.timeout.atCycle(this.state.startedAt + this.regs.RTCCALICFG2.RTC_CALI_TIMEOUT_THRES);
  }

  /** The counter runs on the crystal, so a measurement waits while that stops in sleep. */
  private selectSource(): void {
    this.measured.follow(this.xtal.running ? this.sources[this.regs.RTCCALICFG.RTC_CALI_CLK_SEL] : undefined);
  }

  private complete(): void {
    const { RTCCALICFG, RTCCALICFG1 } = this.regs;
    this.timeout.cancel();
    RTCCALICFG.RTC_CALI_RDY = 1;
    RTCCALICFG1.RTC_CALI_CYCLING_DATA_VLD = RTCCALICFG.RTC_CALI_START_CYCLING;
    RTCCALICFG1.RTC_CALI_VALUE = this.xtal.cycles - this.state.startedAt;
  }
}
