import { SYSCON, type SYSCON_REGISTERS } from '../chip/registers/syscon';
import { Peripheral } from '../core/peripheral';
import type { Simulation } from '../core/simulation';
import type { ClockTree } from './clock-tree';

/** The APB controller, of which only the REF_TICK dividers have an effect. */
export class Syscon extends Peripheral<typeof SYSCON_REGISTERS> {
  protected override readonly onWrite = { TICK_CONF: () => this.divideRefTick() };

  constructor(
    sim: Simulation,
    private readonly clocks: ClockTree,
  ) {
    super(SYSCON, sim);
  }

  protected override onReset(): void {
    this.divideRefTick();
  }

  private divideRefTick(): void {
    const { TICK_CONF } = this.regs;
    this.clocks.configure({
      refTickOn: TICK_CONF.TICK_ENABLE === 1,
      refTickXtalDivider: TICK_CONF.XTAL_TICK_NUM + 1,
      refTickRtc8mDivider: TICK_CONF.CK8M_TICK_NUM + 1,
    });
  }
}
