import type { RTC_CNTL_REGISTERS } from '../../chip/registers/rtc-cntl';
import { RESET_CAUSES } from '../../chip/resets';
import type { PartHost } from '../../core/peripheral';
import type { RegisterViews } from '../../core/register-view';
import type { Timer } from '../../core/scheduler';
import { fromMilliseconds } from '../../core/time';
import type { RequestReset } from '../reset-controller';
import { reportLockedWatchdog } from '../timers/watchdog';

const SUPER_WATCHDOG_KEY = 0x8f1d_312a;

// Its own analog oscillator gives about a second, and it asks to be fed a tenth of that before the end.
const UNTIL_WARNING = fromMilliseconds(900);
const AFTER_WARNING = fromMilliseconds(100);

/** The analog watchdog that resets the whole chip. */
export class SuperWatchdog {
  private readonly timer: Timer;

  constructor(
    private readonly host: PartHost,
    private readonly regs: RegisterViews<typeof RTC_CNTL_REGISTERS>,
    private readonly reset: RequestReset,
    private readonly isFlashBoot: () => boolean,
  ) {
    this.timer = host.timer(() => this.expire());
  }

  /** After a write to SWD_CONF, and after a reset. */
  configure(): void {
    const config = this.regs.SWD_CONF;
    if (config.SWD_RST_FLAG_CLR) config.SWD_RESET_FLAG = 0;
    // Nothing feeds it in download mode, where a chip nevertheless stays for as long as a flashing tool likes.
    const isOff = config.SWD_DISABLE || config.SWD_AUTO_FEED_EN || !this.isFlashBoot();
    if (!isOff && !config.SWD_FEED && this.timer.armed) return;
    config.SWD_FEED_INT = 0;
    if (isOff) this.timer.cancel();
    else this.timer.after(UNTIL_WARNING);
  }

  /** Whether a write may go through. It reports one that may not. */
  isUnlocked(): boolean {
    if (this.regs.SWD_WPROTECT.SWD_WKEY === SUPER_WATCHDOG_KEY) return true;
    reportLockedWatchdog(this.host.sim.findings, 'The super watchdog', SUPER_WATCHDOG_KEY, 'SWD_WPROTECT');
    return false;
  }

  private expire(): void {
    if (!this.regs.SWD_CONF.SWD_FEED_INT) {
      this.regs.SWD_CONF.SWD_FEED_INT = this.regs.INT_RAW.SWD = 1;
      return this.timer.after(AFTER_WARNING);
    }
    this.host.sim.findings.report({
      id: 'watchdog-reset',
      place: 'super watchdog',
      cause: 'The super watchdog was not fed, and reset the chip.',
      fix: 'Set SWD_AUTO_FEED_EN in RTC_CNTL.SWD_CONF, as bootloaders do.',
    });
    this.reset(RESET_CAUSES.SUPER_WATCHDOG);
  }
}
