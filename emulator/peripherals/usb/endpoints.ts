import type { Handshake } from '../../board/usb-host/device-port';
import { PACKET_STATUS, type USB_REGISTERS } from '../../chip/registers/usb';
import type { Findings } from '../../core/findings';
import { hex } from '../../core/format';
import type { RegisterViews } from '../../core/register-view';
import type { DmaPort } from '../../memory/dma-port';
import { wordsIn, type ReceiveFifo, type TransmitFifo } from './fifos';

type Registers = RegisterViews<typeof USB_REGISTERS>;

/** What the endpoints share. */
export interface EndpointCore {
  readonly regs: Registers;
  readonly receiveFifo: ReceiveFifo;
  readonly transmitFifos: readonly TransmitFifo[];
  readonly dma: DmaPort;
  readonly findings: Findings;
}

const SETUP_BYTES = 8;
const LARGEST_CONTROL_PACKET = 64;

abstract class Endpoint {
  protected abstract readonly name: string;
  protected abstract readonly control: Registers['DOEPCTL0'];
  protected abstract readonly events: Pick<Registers['DOEPINTn'][number], 'XFERCOMPL' | 'EPDISBLD' | 'AHBERR'>;
  protected abstract readonly pointer: Registers['DOEPDMAn'][number];

  constructor(
    protected readonly core: EndpointCore,
    protected readonly number: number,
  ) {}

  controlWritten(): void {
    const { control } = this;
    if (control.CNAK) control.NAKSTS = 0;
    if (control.SNAK) control.NAKSTS = 1;
    if (!control.EPDIS) return;
    control.EPDIS = control.EPENA = 0;
    this.events.EPDISBLD = 1;
  }

  busReset(): void {
    if (this.number !== 0) this.control.USBACTEP = 0;
  }

  /** A SETUP packet ends a stall, and holds the next stage back until firmware is ready for it. */
  beginControlTransfer(): void {
    this.control.STALL = 0;
    this.control.NAKSTS = 1;
  }

  protected get usesDma(): boolean {
    return this.core.regs.GAHBCFG.DMAEN === 1;
  }

  protected get packetSize(): number {
    return this.number === 0 ? LARGEST_CONTROL_PACKET >> this.core.regs.DIEPCTL0.MPS : this.control.MPS;
  }

  protected handshakeIf(isReady: boolean): Handshake {
    if (!this.control.USBACTEP) return 'none';
    if (this.control.STALL) return 'stall';
    return isReady && !this.control.NAKSTS ? 'ack' : 'nak';
  }

  /** DMA moves whole words. */
  protected finishDma(succeeded: boolean, bytes: number): void {
    if (succeeded) return void (this.pointer.DMAADDR += wordsIn(bytes) * 4);
    this.events.AHBERR = 1;
    this.control.EPENA = 0;
    this.core.findings.report({
      id: 'usb-dma-address',
      place: this.name,
      cause: `The buffer of USB ${this.name}, at ${hex(this.pointer.DMAADDR)}, is out of DMA's reach.`,
      fix: 'Put endpoint buffers in internal RAM.',
    });
  }
}

/** Sends to the host. */
export class InEndpoint extends Endpoint {
  protected readonly name = `IN endpoint ${this.number}`;
  protected readonly control = this.number ? this.core.regs.DIEPCTLn[this.number - 1] : this.core.regs.DIEPCTL0;
  protected readonly events = this.core.regs.DIEPINTn[this.number];
  protected readonly pointer = this.core.regs.DIEPDMAn[this.number];
  private readonly size = this.number ? this.core.regs.DIEPTSIZn[this.number - 1] : this.core.regs.DIEPTSIZ0;

  get freeWords(): number {
    return this.fifo?.freeWords ?? 0;
  }

  get wantsData(): boolean {
    const used = this.fifo?.usedWords ?? 0;
    return used === 0 || (!this.core.regs.GAHBCFG.NPTXFEMPLVL && used <= this.freeWords);
  }

  get hasEnabledEvent(): boolean {
    const { DIEPMSK, DIEPEMPMSK } = this.core.regs;
    return (this.events.word & DIEPMSK.word) !== 0 || (DIEPEMPMSK.INEPn[this.number] === 1 && this.wantsData);
  }

  get handshake(): Handshake {
    const { control, size, fifo } = this;
    if (!control.EPENA || size.PKTCNT === 0 || !fifo || this.core.regs.DCTL.GNPINNAKSTS) return this.handshakeIf(false);
    return this.handshakeIf(this.usesDma || fifo.hasPacket || size.XFERSIZE === 0);
  }

  override controlWritten(): void {
    super.controlWritten();
    if (this.control.SNAK) this.events.INEPNAKEFF = 1;
    else if (this.control.CNAK) this.events.INEPNAKEFF = 0;
  }

  /** XFERSIZE counts packets into the FIFO, and PKTCNT counts them out. */
  pushWord(word: number): void {
    const length = this.nextPacketLength;
    if (length === 0) return;
    if (this.freeWords > 0) {
      if (this.fifo?.pushWord(word, length)) this.size.XFERSIZE -= length;
      return;
    }
    this.core.findings.report({
      id: 'usb-fifo-overflow',
      cause: `A word for USB ${this.name} was lost, because transmit FIFO ${this.control.TXFNUM} has no room.`,
      fix: 'Check DTXFSTS before writing a packet, and use only FIFOs 0 to 4.',
    });
  }

  transmit(): readonly number[] {
    const packet = this.usesDma ? this.fetchPacket() : this.fifo?.popPacket();
    if (packet && --this.size.PKTCNT === 0) {
      this.control.EPENA = 0;
      this.events.XFERCOMPL = 1;
    }
    return packet ?? [];
  }

  private get fifo(): TransmitFifo | undefined {
    return this.core.transmitFifos.at(this.control.TXFNUM);
  }

  private get nextPacketLength(): number {
    return Math.min(this.packetSize, this.size.XFERSIZE);
  }

  private fetchPacket(): number[] | undefined {
    const length = this.nextPacketLength;
    const data = this.core.dma.read(this.pointer.DMAADDR, length);
    this.finishDma(data !== undefined, length);
    if (data) this.size.XFERSIZE -= length;
    return data && [...data];
  }
}

/** Receives from the host. */
export class OutEndpoint extends Endpoint {
  protected readonly name = `OUT endpoint ${this.number}`;
  protected readonly control = this.number ? this.core.regs.DOEPCTLn[this.number - 1] : this.core.regs.DOEPCTL0;
  protected readonly events = this.core.regs.DOEPINTn[this.number];
  protected readonly pointer = this.core.regs.DOEPDMAn[this.number];
  private readonly size = this.number ? this.core.regs.DOEPTSIZn[this.number - 1] : this.core.regs.DOEPTSIZ0;

  get hasEnabledEvent(): boolean {
    return (this.events.word & this.core.regs.DOEPMSK.word) !== 0;
  }

  get handshake(): Handshake {
    return this.handshakeIf(!this.core.regs.DCTL.GOUTNAKSTS && this.canStore(this.packetSize));
  }

  /** Neither NAK nor STALL holds a SETUP packet back. */
  get acceptsSetup(): boolean {
    return this.canStore(SETUP_BYTES);
  }

  receiveSetup(packet: readonly number[]): void {
    const { DOEPTSIZ0 } = this.core.regs;
    DOEPTSIZ0.SUPCNT = Math.max(0, DOEPTSIZ0.SUPCNT - 1);
    this.control.EPENA = 0;
    if (!this.store(PACKET_STATUS.SETUP_DATA, packet)) return;
    if (this.usesDma) this.events.STUPPKTRCVD = 1;
    this.finish(PACKET_STATUS.SETUP_DONE);
  }

  receive(packet: readonly number[]): void {
    const { control, size } = this;
    if (!this.store(PACKET_STATUS.OUT_DATA, packet)) return;
    size.XFERSIZE = Math.max(0, size.XFERSIZE - packet.length);
    size.PKTCNT = Math.max(0, size.PKTCNT - 1);
    if (size.PKTCNT > 0 && packet.length >= this.packetSize) return;
    control.EPENA = 0;
    control.NAKSTS = 1;
    this.finish(PACKET_STATUS.OUT_DONE);
  }

  /** An entry that ends a stage raises its event only once it leaves the FIFO, after the data before it. */
  entryTaken(status: number): void {
    if (status === PACKET_STATUS.OUT_DONE) this.events.XFERCOMPL = 1;
    if (status === PACKET_STATUS.SETUP_DONE) this.events.SETUP = 1;
  }

  /** EPENA only starts DMA. The FIFO takes packets without it, and some drivers never set it. */
  private canStore(bytes: number): boolean {
    return this.usesDma ? this.control.EPENA === 1 : this.core.receiveFifo.hasRoomFor(bytes);
  }

  private store(status: number, packet: readonly number[]): boolean {
    if (!this.usesDma) {
      this.core.receiveFifo.push(this.number, status, packet);
      return true;
    }
    const words = new Uint8Array(wordsIn(packet.length) * 4);
    words.set(packet);
    const succeeded = this.core.dma.write(this.pointer.DMAADDR, words);
    this.finishDma(succeeded, packet.length);
    return succeeded;
  }

  private finish(status: number): void {
    if (this.usesDma) this.entryTaken(status);
    else this.core.receiveFifo.push(this.number, status);
  }
}
