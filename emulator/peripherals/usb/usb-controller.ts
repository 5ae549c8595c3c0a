import type { DevicePort, Handshake, Token } from '../../board/usb-host/device-port';
import { ALL_TX_FIFOS, FULL_SPEED, USB, USB_FIFO_WINDOW, USB_REGISTERS } from '../../chip/registers/usb';
import { Peripheral, type PerRegister, type WriteHandlers } from '../../core/peripheral';
import type { BankedRegister } from '../../core/register-bank';
import type { LiveFields } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import type { DmaPort } from '../../memory/dma-port';
import { InEndpoint, OutEndpoint, type EndpointCore } from './endpoints';
import { createTransmitFifos, ReceiveFifo } from './fifos';
import type { UsbWrapper } from './usb-wrapper';

export interface UsbPorts {
  readonly interrupt: InterruptLine;
  readonly dma: DmaPort;
  readonly transceiver: UsbWrapper;
  /** The eFuse DIS_USB. */
  isDisabled(): boolean;
  isAsleep(): boolean;
}

type Registers = typeof USB_REGISTERS;

const FRAME_HZ = 1000;
const FRAME_NUMBERS = 2048;
const SOF_BIT = USB_REGISTERS.GINTSTS.fields.SOF.low;

const foldFifoWindow = (offset: number): number =>
  offset < USB_FIFO_WINDOW ? offset : offset - (offset % USB_FIFO_WINDOW);

/** The DWC2 controller as a full-speed device, with FIFO ports or buffer DMA. */
export class UsbController extends Peripheral<Registers> implements DevicePort {
  private readonly state = this.keep({
    /** The host sends frames from the end of a bus reset until the device leaves. */
    hasFrames: false,
    /** The frame in which firmware last cleared SOF. */
    acknowledgedFrame: 0,
    /** A control transfer ends at the address that it began with, though SET_ADDRESS changes DEVADDR on the way. */
    controlAddress: 0,
  });
  private readonly receiveFifo = new ReceiveFifo(this.host, () => this.regs.GRXFSIZ.RXFDEP);
  private readonly transmitFifos = createTransmitFifos(this.host, (n) =>
    n === 0 ? this.regs.GNPTXFSIZ.NPTXFDEP : this.regs.DIEPTXFn[n - 1].INEPTXFDEP,
  );
  private readonly frames = this.clock().oscillate(FRAME_HZ);
  /** It only makes `update` run. */
  private readonly nextFrame = this.cycleTimer(this.frames, () => {});
  private readonly inEndpoints: readonly InEndpoint[];
  private readonly outEndpoints: readonly OutEndpoint[];
  private readonly listeners: (() => void)[] = [];

  private readonly receiveStatus = {
    EPNUM: () => this.receiveFifo.head?.endpoint ?? 0,
    BCNT: () => this.receiveFifo.head?.data.length ?? 0,
    PKTSTS: () => this.receiveFifo.head?.status ?? 0,
  };

  protected override readonly live: LiveFields<Registers> = {
    GOTGCTL: { BSESVLD: () => this.hasSession, CURMOD: () => this.regs.GUSBCFG.FORCEHSTMODE },
    GINTSTS: { SOF: () => this.hasNewFrame },
    GRXSTSR: this.receiveStatus,
    GRXSTSP: this.receiveStatus,
    DSTS: { SOFFN: () => (this.state.hasFrames ? this.frames.cycles % FRAME_NUMBERS : 0) },
    DIEPINTn: { TXFEMP: (n) => this.inEndpoints[n].wantsData },
    DTXFSTSn: { INEPTXFSPCAVAIL: (n) => this.inEndpoints[n].freeWords },
    DOEPCTL0: { MPS: () => this.regs.DIEPCTL0.MPS },
    FIFOn: { DATA: () => this.receiveFifo.word },
  };

  protected override readonly onRead: PerRegister<Registers, void> = {
    GRXSTSP: () => this.takeEntry(),
    FIFOn: () => this.receiveFifo.popWord(),
  };

  protected override readonly onWrite: WriteHandlers<Registers> = {
    GUSBCFG: () => this.regs.GUSBCFG.FORCEHSTMODE && this.reportMissing('USB host mode', 'no device ever connects'),
    GRSTCTL: () => this.resetOrFlush(),
    GINTSTS: ({ value }) => (value >>> SOF_BIT) & 1 && (this.state.acknowledgedFrame = this.frames.cycles),
    DCFG: () => this.regs.DCFG.DESCDMA && this.reportMissing('USB descriptor DMA', 'no packet moves'),
    DCTL: () => this.switchGlobalNaks(),
    DIEPCTL0: () => this.inEndpoints[0].controlWritten(),
    DIEPCTLn: ({ index }) => this.inEndpoints[index + 1].controlWritten(),
    DOEPCTL0: () => this.outEndpoints[0].controlWritten(),
    DOEPCTLn: ({ index }) => this.outEndpoints[index + 1].controlWritten(),
    FIFOn: ({ index, value }) => this.inEndpoints[index].pushWord(value),
  };

  constructor(
    sim: Simulation,
    private readonly ports: UsbPorts,
  ) {
    super(USB, sim);
    const { regs, receiveFifo, transmitFifos } = this;
    const core: EndpointCore = { regs, receiveFifo, transmitFifos, dma: ports.dma, findings: sim.findings };
    this.inEndpoints = regs.DIEPINTn.map((_, n) => new InEndpoint(core, n));
    this.outEndpoints = regs.DOEPINTn.map((_, n) => new OutEndpoint(core, n));
    ports.transceiver.onChange(() => this.update());
  }

  override registerAt(offset: number): BankedRegister | undefined {
    return super.registerAt(foldFifoWindow(offset));
  }

  override peek(offset: number): number {
    return super.peek(foldFifoWindow(offset));
  }

  override read(offset: number): number {
    return super.read(foldFifoWindow(offset));
  }

  override write(offset: number, value: number): void {
    super.write(foldFifoWindow(offset), value);
  }

  override setGate(clocked: boolean, heldInReset: boolean): void {
    super.setGate(clocked, heldInReset);
    this.update();
  }

  get isAttached(): boolean {
    const { DCTL, GUSBCFG } = this.regs;
    const requested = !DCTL.SFTDISCON && !GUSBCFG.FORCEHSTMODE && this.hasSession;
    return this.ports.transceiver.pullsUp(requested) && !this.heldInReset && !this.ports.isDisabled();
  }

  get isEnabled(): boolean {
    return this.state.hasFrames;
  }

  get awaitsReset(): boolean {
    const { GINTMSK, GINTSTS } = this.regs;
    return GINTMSK.USBRST === 1 && !GINTSTS.USBRST && !(GINTMSK.ENUMDONE && GINTSTS.ENUMDONE);
  }

  get hasControlEvent(): boolean {
    const { INEPn, OUTEPn } = this.regs.DAINT;
    return INEPn[0] === 1 || OUTEPn[0] === 1 || this.receiveFifo.head?.endpoint === 0;
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  sleepChanged(): void {
    this.update();
  }

  beginReset(): void {
    this.state.hasFrames = false;
    this.regs.GINTSTS.USBRST = 1;
    for (const endpoint of [...this.inEndpoints, ...this.outEndpoints]) endpoint.busReset();
    this.update();
  }

  endReset(): void {
    this.state.hasFrames = true;
    this.state.acknowledgedFrame = this.frames.cycles;
    this.regs.DSTS.ENUMSPD = FULL_SPEED;
    this.regs.GINTSTS.ENUMDONE = 1;
    this.update();
  }

  handshake(token: Token, address: number, endpoint: number): Handshake {
    // In light sleep the pull-up stays, and the host waits for an answer.
    if (this.ports.isAsleep()) return 'nak';
    const { DEVADDR, DESCDMA } = this.regs.DCFG;
    const ownAddress = endpoint === 0 && token !== 'setup' ? this.state.controlAddress : DEVADDR;
    if (!this.clocked || DESCDMA || address !== ownAddress) return 'none';
    if (token === 'setup') return this.outEndpoints[0].acceptsSetup ? 'ack' : 'none';
    return (token === 'in' ? this.inEndpoints : this.outEndpoints).at(endpoint)?.handshake ?? 'none';
  }

  setup(packet: readonly number[]): void {
    this.state.controlAddress = this.regs.DCFG.DEVADDR;
    this.inEndpoints[0].beginControlTransfer();
    this.outEndpoints[0].beginControlTransfer();
    this.outEndpoints[0].receiveSetup(packet);
    this.update();
  }

  out(endpoint: number, packet: readonly number[]): void {
    this.outEndpoints[endpoint].receive(packet);
    this.update();
  }

  in(endpoint: number): readonly number[] {
    const packet = this.inEndpoints[endpoint].transmit();
    this.update();
    return packet;
  }

  protected override update(): void {
    const { GAHBCFG, GINTSTS, GINTMSK, GUSBCFG, DAINT, DAINTMSK, DCTL } = this.regs;
    if (!this.isAttached) this.state.hasFrames = false;
    this.inEndpoints.forEach((endpoint, n) => (DAINT.INEPn[n] = +endpoint.hasEnabledEvent));
    this.outEndpoints.forEach((endpoint, n) => (DAINT.OUTEPn[n] = +endpoint.hasEnabledEvent));
    GINTSTS.IEPINT = +DAINT.INEPn.some((isSet, n) => isSet && DAINTMSK.INEPn[n]);
    GINTSTS.OEPINT = +DAINT.OUTEPn.some((isSet, n) => isSet && DAINTMSK.OUTEPn[n]);
    GINTSTS.RXFLVI = +(this.receiveFifo.head !== undefined);
    GINTSTS.GINNAKEFF = DCTL.GNPINNAKSTS;
    GINTSTS.GOUTNAKEFF = DCTL.GOUTNAKSTS;
    GINTSTS.SOF = +this.hasNewFrame;
    GINTSTS.CURMOD = GUSBCFG.FORCEHSTMODE;
    // CURMOD shares the register but is not an event.
    GINTMSK.CURMOD = 0;
    this.ports.interrupt.set(GAHBCFG.GLBLINTRMSK && (GINTSTS.word & GINTMSK.word) !== 0);

    if (this.state.hasFrames && GINTMSK.SOF && !GINTSTS.SOF) this.nextFrame.afterCycles(1);
    else this.nextFrame.cancel();
    for (const listener of this.listeners) listener();
  }

  private get hasNewFrame(): boolean {
    return this.state.hasFrames && this.frames.cycles > this.state.acknowledgedFrame;
  }

  private get hasSession(): boolean {
    const { BVALIDOVEN, BVALIDOVVAL } = this.regs.GOTGCTL;
    return !BVALIDOVEN || BVALIDOVVAL === 1;
  }

  private takeEntry(): void {
    const entry = this.receiveFifo.popEntry();
    if (entry) this.outEndpoints[entry.endpoint].entryTaken(entry.status);
  }

  private switchGlobalNaks(): void {
    const { DCTL } = this.regs;
    if (DCTL.SGNPINNAK || DCTL.CGNPINNAK) DCTL.GNPINNAKSTS = DCTL.SGNPINNAK;
    if (DCTL.SGOUTNAK || DCTL.CGOUTNAK) DCTL.GOUTNAKSTS = DCTL.SGOUTNAK;
  }

  private resetOrFlush(): void {
    const { GRSTCTL } = this.regs;
    if (GRSTCTL.CSFTRST) return this.softReset();
    if (GRSTCTL.RXFFLSH) this.receiveFifo.flush();
    if (GRSTCTL.TXFFLSH)
      this.transmitFifos.forEach((fifo, n) => (GRSTCTL.TXFNUM === n || GRSTCTL.TXFNUM >= ALL_TX_FIFOS) && fifo.flush());
    GRSTCTL.RXFFLSH = GRSTCTL.TXFFLSH = 0;
  }

  private softReset(): void {
    const { GUSBCFG, DCFG, DCTL } = this.regs;
    const kept = [GUSBCFG.word, DCFG.DEVSPD, DCTL.SFTDISCON];
    this.reset();
    [GUSBCFG.word, DCFG.DEVSPD, DCTL.SFTDISCON] = kept;
  }

  private reportMissing(feature: string, consequence: string): void {
    this.sim.findings.reportNotModelled(feature, consequence);
  }
}
