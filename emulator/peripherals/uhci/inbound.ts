import type { PartHost } from '../../core/peripheral';
import type { DmaMemory } from '../dma/descriptor';
import { InLink } from '../dma/in-link';
import type { Uart } from '../uart/uart';
import { Decoder } from './decoder';
import { END, FIFO_DEPTH } from './fifo';
import type { UhciRegisters } from './hci';

/** From the UART through the decoder and a FIFO to the receive list. */
export class Inbound {
  readonly link: InLink;
  readonly decoder: Decoder;
  private readonly state;

  constructor(
    host: PartHost,
    private readonly regs: UhciRegisters,
    memory: DmaMemory,
  ) {
    /** `boundaries` holds, for each break or silence, how many bytes in the UART come before it. */
    this.state = host.keep({ fifo: [] as number[], boundaries: [] as { unread: number; isBreak: boolean }[] });
    this.decoder = new Decoder(host, regs, { byte: (byte) => this.push(byte), end: (error) => this.push(END + error) });
    this.link = new InLink(host, {
      name: 'UHCI0',
      memory,
      events: regs.INT_RAW,
      checksOwner: () => regs.CONF1.CHECK_OWNER === 1,
      ownerAfterUse: () => regs.CONF0.IN_LOOP_TEST,
    });
  }

  /** Bytes, and END plus the error cause after each packet. */
  get fifo(): number[] {
    return this.state.fifo;
  }

  get isFull(): boolean {
    return this.fifo.length >= FIFO_DEPTH;
  }

  reset(): void {
    this.link.reset();
    this.decoder.reset();
    Object.assign(this.state, { fifo: [], boundaries: [] });
  }

  push(entry: number): void {
    if (this.fifo.push(entry) > this.regs.CONF1.DMA_INFIFO_FULL_THRS) this.regs.INT_RAW.DMA_INFIFO_FULL_WM = 1;
  }

  noteBoundary(kind: 'idle' | 'break', unread: number): void {
    const { CONF0 } = this.regs;
    const { boundaries } = this.state;
    if (!(kind === 'idle' ? CONF0.UART_IDLE_EOF_EN : CONF0.UART_RX_BRK_EOF_EN)) return;
    if (!boundaries.some((other) => other.unread === unread)) boundaries.push({ unread, isBreak: kind === 'break' });
  }

  /** Takes one byte from the UART. False if there was nothing to do. */
  decode(uart: Uart): boolean {
    const { boundaries } = this.state;
    if (this.isFull) return false;
    if (boundaries[0]?.unread === 0) {
      boundaries.shift();
      this.decoder.endPacket();
      return true;
    }
    const byte = uart.receiveByDma();
    if (byte === undefined) return false;
    for (const boundary of boundaries) boundary.unread--;
    // A break leaves a zero in the UART's FIFO, which is not data.
    const isBreak = byte === 0 && boundaries[0]?.unread === 0 && boundaries[0].isBreak;
    if (!isBreak) this.decoder.add(byte);
    return true;
  }

  /** Moves one entry to memory. False if there was nothing to do. */
  store(): boolean {
    const { CONF0 } = this.regs;
    const { fifo, link } = this;
    if (fifo.length === 0) return false;
    if (fifo[0] >= END) return this.endPacket(fifo[0] - END);
    const stored = link.write(Uint8Array.of(fifo[0]));
    if (stored) fifo.shift();
    const mayEndHere = CONF0.SEPER_EN | CONF0.UART_IDLE_EOF_EN | CONF0.UART_RX_BRK_EOF_EN | CONF0.CRC_REC_EN;
    if (fifo.length === 0 && !mayEndHere && !CONF0.MEM_TRANS_EN) link.closeIfFull();
    return stored !== undefined;
  }

  private endPacket(error: number): boolean {
    const { DMA_IN_STATUS, DMA_IN_ERR_EOF_DES_ADDR, DMA_IN_SUC_EOF_DES_ADDR, INT_RAW } = this.regs;
    const address = this.link.endPacket(error !== 0);
    if (address === undefined) return false;
    this.fifo.shift();
    if (error) {
      DMA_IN_STATUS.RX_ERR_CAUSE = error;
      DMA_IN_ERR_EOF_DES_ADDR.IN_ERR_EOF_DES_ADDR = address;
      INT_RAW.IN_ERR_EOF = 1;
    } else {
      DMA_IN_SUC_EOF_DES_ADDR.IN_SUC_EOF_DES_ADDR = address;
      INT_RAW.IN_SUC_EOF = 1;
    }
    return true;
  }
}
