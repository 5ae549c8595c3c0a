import type { PartHost } from '../../core/peripheral';
import type { UartRegisters } from './format';

/** XON and XOFF, in both directions. */
export class SoftwareFlow {
  private readonly state;

  constructor(
    host: PartHost,
    private readonly regs: UartRegisters,
  ) {
    this.state = host.keep({ paused: false, farEndPaused: false });
  }

  /** Queued bytes must wait. */
  get paused(): boolean {
    return this.state.paused;
  }

  configure(): void {
    const { FLOW_CONF } = this.regs;
    if (FLOW_CONF.FORCE_XON || !FLOW_CONF.SW_FLOW_CON_EN) this.state.paused = false;
    if (FLOW_CONF.FORCE_XOFF) this.state.paused = true;
  }

  /** Acts on a received byte. True if it is to be kept out of the FIFO. */
  swallows(byte: number): boolean {
    const { FLOW_CONF, SWFC_CONF0, SWFC_CONF1, INT_RAW } = this.regs;
    if (!FLOW_CONF.SW_FLOW_CON_EN || (byte !== SWFC_CONF0.XOFF_CHAR && byte !== SWFC_CONF1.XON_CHAR)) return false;
    this.state.paused = byte === SWFC_CONF0.XOFF_CHAR;
    INT_RAW[this.state.paused ? 'SW_XOFF' : 'SW_XON'] = 1;
    this.configure();
    return FLOW_CONF.XONOFF_DEL === 1;
  }

  /** The character to send ahead of the FIFO, if one is due with this many bytes unread. */
  takeCharacter(unread: number): number | undefined {
    const { FLOW_CONF, SWFC_CONF0, SWFC_CONF1 } = this.regs;
    const { state } = this;
    if (FLOW_CONF.word === 0) return undefined;
    const crossed = state.farEndPaused ? unread < SWFC_CONF1.XON_THRESHOLD : unread > SWFC_CONF0.XOFF_THRESHOLD;
    if (FLOW_CONF.SW_FLOW_CON_EN && crossed) {
      state.farEndPaused = !state.farEndPaused;
      FLOW_CONF[state.farEndPaused ? 'SEND_XOFF' : 'SEND_XON'] = 1;
    }
    if (FLOW_CONF.SEND_XOFF) {
      FLOW_CONF.SEND_XOFF = 0;
      return SWFC_CONF0.XOFF_CHAR;
    }
    if (!FLOW_CONF.SEND_XON) return undefined;
    FLOW_CONF.SEND_XON = 0;
    return SWFC_CONF1.XON_CHAR;
  }
}
