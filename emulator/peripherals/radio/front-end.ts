import { FAST_FILTER, RADIO_FE, type RADIO_FE_REGISTERS } from '../../chip/registers/radio-phy';
import type { Simulation } from '../../core/simulation';
import { PartlyKnown } from './partly-known';

const TONE_AMPLITUDE = 1 << 20;
/** The tangent of the tone's lag through the filter. Each lies within the range that the PHY libraries accept. */
const LAG = { slow: 74 / 64, fast: 20 / 64 };

/** A receiver that hears only the transmitter's test tone. Every estimate is ready at once. */
export class FrontEnd extends PartlyKnown<typeof RADIO_FE_REGISTERS> {
  private readonly state = this.keep({ isFilterFast: false });

  protected override readonly onWrite = { PBUS_CTRL: () => this.force(), IQ_ESTIMATE: () => this.estimate() };

  constructor(sim: Simulation) {
    super(RADIO_FE, sim);
  }

  private force(): void {
    const { START, STAGE, INDEX, VALUE } = this.regs.PBUS_CTRL;
    if (START && STAGE === FAST_FILTER.stage && INDEX === FAST_FILTER.index)
      this.state.isFilterFast = (VALUE & FAST_FILTER.mask) !== 0;
  }

  private estimate(): void {
    const { IQ_ESTIMATE, IQ_STATUS, IQ_PRODUCTn, TONE } = this.regs;
    IQ_STATUS.DONE = IQ_ESTIMATE.START;
    if (!IQ_ESTIMATE.START) return;
    const inPhase = TONE.ENABLE ? TONE_AMPLITUDE : 0;
    const lagging = inPhase * (this.state.isFilterFast ? LAG.fast : LAG.slow);
    [inPhase, -lagging, lagging, inPhase].forEach((sum, n) => (IQ_PRODUCTn[n].SUM = sum));
  }
}
