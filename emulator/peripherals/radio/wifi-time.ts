import { WIFI_TIME, type WIFI_TIME_REGISTERS } from '../../chip/registers/wifi';
import type { WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import { Counter, join64 } from '../timers/counter';
import { PartlyKnown } from './partly-known';

/** The Wi-Fi driver's microsecond clock, and the TSF of each interface. */
export class WifiTime extends PartlyKnown<typeof WIFI_TIME_REGISTERS> {
  /** Silicon bridges light sleep with the slow clock, so this one never stops. */
  private readonly microseconds = this.clock().oscillate(1e6);
  private readonly state = this.keep({ resetAt: 0 });
  private readonly tsfs = this.regs.TSFn_CONF.map(() => new Counter(this.host, this.microseconds));

  protected override readonly live = { NOW: { VALUE: () => this.microseconds.cycles - this.state.resetAt } };

  protected override readonly onWrite: WriteHandlers<typeof WIFI_TIME_REGISTERS> = {
    TSF_CTRL: ({ previous }) =>
      this.tsfs.forEach((_, n) => {
        const { LOADn, LATCHn } = this.regs.TSF_CTRL;
        if (LOADn[n]) this.load(n);
        if (LATCHn[n] && !previous.LATCHn[n]) this.latch(n);
      }),
    TSFn_CONF: ({ index }) => this.tsfs[index].setStep(this.regs.TSFn_CONF[index].ENABLE),
  };

  constructor(sim: Simulation) {
    super(WIFI_TIME, sim);
  }

  protected override onReset(): void {
    this.state.resetAt = this.microseconds.cycles;
    for (const tsf of this.tsfs) tsf.setStep(0);
  }

  private load(n: number): void {
    this.tsfs[n].load(join64(this.regs.TSFn_LOAD_HI[n].VALUE, this.regs.TSFn_LOAD_LO[n].VALUE));
  }

  private latch(n: number): void {
    const { TSF0_LO, TSF0_HI, TSFn_LO, TSFn_HI } = this.regs;
    const { high, low } = this.tsfs[n].words;
    (n === 0 ? TSF0_LO : TSFn_LO[n - 1]).VALUE = low;
    (n === 0 ? TSF0_HI : TSFn_HI[n - 1]).VALUE = high;
  }
}
