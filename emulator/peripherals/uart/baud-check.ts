import type { PartHost } from '../../core/peripheral';
import type { Frame } from './receiver';

/** A bad frame counts for two good ones, and two in a row are enough. */
const BAD_FRAME_WEIGHT = 2;
const SUSPICION_LIMIT = 4;

/** Tells a sender at another rate from a stray glitch or a deliberate break. */
export class BaudCheck {
  private readonly state;

  constructor(
    private readonly host: PartHost,
    private readonly name: string,
    private readonly baud: () => number,
  ) {
    this.state = host.keep({ suspicion: 0, lastWasBreak: false });
  }

  /** With no frame for a start bit that was too short. */
  note(frame?: Frame): void {
    const { state, name } = this;
    const isBad = !frame || frame.frameError || frame.offBeat || (frame.isBreak && state.lastWasBreak);
    state.lastWasBreak = frame?.isBreak ?? false;
    state.suspicion = Math.max(0, state.suspicion + (isBad ? BAD_FRAME_WEIGHT : -1));
    if (state.suspicion < SUSPICION_LIMIT) return;
    state.suspicion = 0;
    this.host.sim.findings.report({
      id: 'uart-baud-mismatch',
      place: name,
      cause: `${name} is receiving frames that do not fit its ${Math.round(this.baud())} baud, so its bytes are garbled.`,
      fix: 'Give both ends the same baud rate and frame format, and set the divider again after changing APB_CLK.',
    });
  }
}
