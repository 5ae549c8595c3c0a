import { RESET_CAUSES } from '../../chip/resets';
import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { RequestReset } from '../reset-controller';
import type { RtcRegisters } from './rtc-registers';

export interface BrownOutPorts {
  readonly reset: RequestReset;
  /** The supply is below the threshold that the analog registers set. */
  isSupplyLow(): boolean;
}

/** Interrupts and then resets, each once the supply has been low for its own time. */
export class BrownOutDetector {
  private readonly untilInterrupt: CycleTimer;
  private readonly untilReset: CycleTimer;

  constructor(
    host: PartHost,
    private readonly regs: RtcRegisters,
    slowClock: Clock,
    private readonly ports: BrownOutPorts,
  ) {
    this.untilInterrupt = host.cycleTimer(slowClock, () => (regs.INT_RAW.BROWN_OUT = 1));
    this.untilReset = host.cycleTimer(slowClock, () =>
      ports.reset(regs.BROWN_OUT.BROWN_OUT_RST_SEL ? RESET_CAUSES.BROWN_OUT : RESET_CAUSES.POWER_ON),
    );
  }

  /** After a change of the supply, the threshold or the settings, and after its interrupt is cleared. */
  check(): void {
    const { BROWN_OUT: detector, INT_RAW } = this.regs;
    const isLow = detector.BROWN_OUT_ENA === 1 && this.ports.isSupplyLow();
    detector.BROWN_OUT_DET = +isLow;
    const count = (timer: CycleTimer, isWanted: boolean, cycles: number): void => {
      if (!isWanted || detector.BROWN_OUT_CNT_CLR) timer.cancel();
      if (isWanted && !timer.armed) timer.afterCycles(cycles);
    };
    count(this.untilInterrupt, isLow && !INT_RAW.BROWN_OUT, detector.BROWN_OUT_INT_WAIT);
    count(this.untilReset, isLow && detector.BROWN_OUT_RST_ENA === 1, detector.BROWN_OUT_RST_WAIT);
  }
}
