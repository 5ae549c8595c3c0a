import type { PartHost } from '../../core/peripheral';
import { HIGH, inverted, type Waveform } from '../../core/waveform';
import { EdgeListener, Wire } from '../../core/wire';
import type { UartRegisters } from './format';

export type UartPins = Readonly<Record<'txd' | 'rxd' | 'rts' | 'cts' | 'dtr' | 'dsr', Wire>>;

const invertedIf = (invert: number, wave: Waveform): Waveform => (invert ? inverted(wave) : wave);

/** What lies between the UART and its signals: inverters, loopback and the IrDA direction switch. */
export class Lines {
  /** What the receiver sees. */
  readonly rxd: Wire;
  /** The handshake levels on the inner side of the inverters. */
  readonly levels;
  private readonly listeners: EdgeListener[];

  constructor(
    host: PartHost,
    private readonly regs: UartRegisters,
    private readonly pins: UartPins,
    private readonly txd: Wire,
  ) {
    this.rxd = new Wire(host.sim);
    this.levels = host.keep({ rts: 1, dtr: 1, cts: 0, dsr: 0 });
    txd.onChange(() => this.routeData());
    pins.rxd.onChange(() => this.routeInput());
    this.listeners = [pins.cts, pins.dsr].map(
      (pin) =>
        new EdgeListener(host.sim, pin, () => {
          this.senseHandshake();
          host.update();
        }),
    );
  }

  /** After a change of CONF0 or of the clock gate. */
  configure(clocked: boolean): void {
    for (const listener of this.listeners) listener.listen(clocked);
    this.routeData();
    this.routeHandshake();
  }

  setHandshake(rts: number, dtr: number): void {
    if (rts === this.levels.rts && dtr === this.levels.dtr) return;
    Object.assign(this.levels, { rts, dtr });
    this.routeHandshake();
  }

  private routeData(): void {
    const { CONF0 } = this.regs;
    let wave = this.txd.waveform;
    if (CONF0.IRDA_EN) wave = invertedIf(CONF0.IRDA_TX_INV ^ 1, CONF0.IRDA_TX_EN ? wave : HIGH);
    this.pins.txd.drive(invertedIf(CONF0.TXD_INV, wave));
    this.routeInput();
  }

  private routeInput(): void {
    const { CONF0 } = this.regs;
    const irda = CONF0.IRDA_EN;
    if (CONF0.LOOPBACK || (irda && CONF0.IRDA_DPLX)) this.rxd.drive(this.txd.waveform);
    else if (irda && CONF0.IRDA_TX_EN) this.rxd.drive(HIGH);
    else this.rxd.drive(invertedIf(CONF0.RXD_INV ^ (irda & CONF0.IRDA_RX_INV), this.pins.rxd.waveform));
  }

  private routeHandshake(): void {
    const { CONF0 } = this.regs;
    this.pins.rts.set(this.levels.rts ^ CONF0.RTS_INV);
    this.pins.dtr.set(this.levels.dtr ^ CONF0.DTR_INV);
    this.senseHandshake();
  }

  private senseHandshake(): void {
    const { CONF0, INT_RAW } = this.regs;
    const { levels, pins } = this;
    const cts = CONF0.LOOPBACK ? levels.rts : pins.cts.level ^ CONF0.CTS_INV;
    const dsr = CONF0.LOOPBACK ? levels.dtr : pins.dsr.level ^ CONF0.DSR_INV;
    if (cts !== levels.cts) INT_RAW.CTS_CHG = 1;
    if (dsr !== levels.dsr) INT_RAW.DSR_CHG = 1;
    Object.assign(levels, { cts, dsr });
  }
}
