import { TX_RESULTS, WIFI_MAC, type WIFI_MAC_REGISTERS } from '../../chip/registers/wifi';
import type { WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import { fromMicroseconds } from '../../core/time';
import type { InterruptLine } from '../../core/wire';
import { airtime } from './airtime';
import { PartlyKnown } from './partly-known';

/** A MAC with nobody in range. A frame takes its time on the air and is never read; none is ever received. */
export class WifiMac extends PartlyKnown<typeof WIFI_MAC_REGISTERS> {
  private readonly frameEnds = this.regs.TXn_CONF.map((_, queue) => this.timer(() => this.endFrame(queue)));

  protected override readonly onWrite: WriteHandlers<typeof WIFI_MAC_REGISTERS> = {
    RX_CONF: () => this.regs.RX_CONF.ENABLE && this.reportNoNetwork(),
    TXn_CONF: ({ index }) => this.configureQueue(index),
    RESET: () => this.regs.RESET.START && this.emptyQueues(),
  };

  constructor(
    sim: Simulation,
    private readonly interrupt: InterruptLine,
  ) {
    super(WIFI_MAC, sim);
  }

  protected override update(): void {
    this.interrupt.set(this.regs.INT_ST.TX_END);
  }

  private configureQueue(queue: number): void {
    const { VALID, ENABLE } = this.regs.TXn_CONF[queue];
    const end = this.frameEnds[queue];
    if (!ENABLE) end.cancel();
    if (!ENABLE || !VALID || end.armed) return;
    this.reportNoNetwork();
    const { LENGTH, RATE } = this.regs.TXn_SIGNAL[queue];
    end.at(this.sim.now + fromMicroseconds(airtime(LENGTH, RATE)));
  }

  private endFrame(queue: number): void {
    const { RTS, RESPONSE } = this.regs.TXn_CONF[queue];
    this.regs.TXn_RESULT[queue].RESULT = RTS ? TX_RESULTS.NO_CTS : RESPONSE ? TX_RESULTS.NO_ACK : TX_RESULTS.SENT;
    this.empty(queue);
    this.regs.TX_ENDED.QUEUEn[queue] = 1;
    this.regs.INT_RAW.TX_END = 1;
  }

  private emptyQueues(): void {
    this.frameEnds.forEach((_, queue) => this.empty(queue));
    this.regs.TX_ENDED.word = 0;
  }

  private empty(queue: number): void {
    const config = this.regs.TXn_CONF[queue];
    config.ENABLE = config.VALID = 0;
    this.frameEnds[queue].cancel();
  }

  private reportNoNetwork(): void {
    this.sim.findings.report({
      id: 'no-network',
      place: this.block.name,
      cause: 'Wi-Fi has started, but no network is simulated: scans find nothing, and nothing is sent or received.',
      fix: 'Test what needs a connection on a board.',
    });
  }
}
