import type { PartHost } from '../../core/peripheral';
import type { DmaMemory } from '../dma/descriptor';
import { OutLink } from '../dma/out-link';
import type { Uart } from '../uart/uart';
import { Encoder } from './encoder';
import { END, FIFO_DEPTH } from './fifo';
import { HEADER_BYTES, payloadLengthOf, type UhciRegisters } from './hci';
import type { Inbound } from './inbound';

/** The entry that follows the last byte of the transmit list. */
const LIST_END = END + 1;

/** From the transmit list through a FIFO and the encoder to the UART. */
export class Outbound {
  readonly link: OutLink;
  readonly encoder: Encoder;
  private readonly state;

  constructor(
    host: PartHost,
    private readonly regs: UhciRegisters,
    memory: DmaMemory,
    private readonly inbound: Inbound,
  ) {
    this.state = host.keep({ fifo: [] as number[] });
    this.encoder = new Encoder(host, regs, () => inbound.decoder.expectedSequence);
    this.link = new OutLink(host, {
      name: 'UHCI0',
      memory,
      events: regs.INT_RAW,
      checksOwner: () => regs.CONF1.CHECK_OWNER === 1,
      ownerAfterUse: () => (regs.CONF0.OUT_AUTO_WRBACK ? 0 : undefined),
      onEof: (address, addressBefore) => {
        regs.DMA_OUT_EOF_DES_ADDR.OUT_EOF_DES_ADDR = address;
        regs.DMA_OUT_EOF_BFR_DES_ADDR.OUT_EOF_BFR_DES_ADDR = addressBefore;
        if (!regs.CONF0.OUT_EOF_MODE) regs.INT_RAW.OUT_EOF = 1;
      },
    });
  }

  get fifo(): number[] {
    return this.state.fifo;
  }

  get isFull(): boolean {
    return this.fifo.length >= FIFO_DEPTH;
  }

  /** A packet is open and nothing is left to send of it. */
  get isStarved(): boolean {
    return this.encoder.inPacket && this.fifo.length === 0;
  }

  reset(): void {
    this.link.reset();
    this.encoder.reset();
    this.state.fifo = [];
  }

  /** The CPU's way into the FIFO. */
  push(entry: number): void {
    if (!this.isFull) this.fifo.push(entry % END, ...(entry >= END ? [END] : []));
  }

  /** Tops the FIFO up from memory. False if there was nothing to do. */
  fetch(): boolean {
    const chunk = this.isFull ? undefined : this.link.read(FIFO_DEPTH - this.fifo.length);
    if (!chunk) return false;
    this.fifo.push(...chunk.data);
    if (chunk.endsPacket) this.fifo.push(END);
    if (chunk.endsList) this.fifo.push(LIST_END);
    if (chunk.endsList && !chunk.endsPacket) this.regs.INT_RAW.OUTLINK_EOF_ERR = 1;
    return true;
  }

  /** Moves one entry straight to the receive side. */
  loopBack(): boolean {
    if (this.fifo.length === 0 || this.inbound.isFull) return false;
    const entry = this.pop();
    if (entry !== LIST_END) this.inbound.push(entry);
    return true;
  }

  /** Moves one byte towards the UART. */
  send(uart: Uart): boolean {
    const { encoder, fifo } = this;
    if (encoder.output.length > 0) return uart.sendByDma(encoder.output[0]) && encoder.output.shift() !== undefined;
    if (fifo[0] !== LIST_END && !encoder.inPacket) return this.beginPacket();
    if (fifo.length === 0) return false;
    const entry = this.pop();
    if (entry < END) encoder.add(entry);
    else if (entry === END) encoder.end();
    return true;
  }

  private pop(): number {
    const entry = this.fifo.shift() ?? 0;
    if (entry === END && this.regs.CONF0.OUT_EOF_MODE) this.regs.INT_RAW.OUT_EOF = 1;
    if (entry === LIST_END) this.regs.INT_RAW.OUT_TOTAL_EOF = 1;
    return entry;
  }

  private beginPacket(): boolean {
    const { CONF1, QUICK_SENT, INT_RAW } = this.regs;
    if (QUICK_SENT.SINGLE_SEND_EN) {
      this.sendShortPacket(QUICK_SENT.SINGLE_SEND_NUM);
      QUICK_SENT.SINGLE_SEND_EN = 0;
      INT_RAW.SEND_S_Q = 1;
    } else if (this.fifo.length > 0 && (!CONF1.WAIT_SW_START || CONF1.SW_START)) {
      CONF1.SW_START = 0;
      this.encoder.begin();
    } else if (QUICK_SENT.ALWAYS_SEND_EN) {
      this.sendShortPacket(QUICK_SENT.ALWAYS_SEND_NUM);
      INT_RAW.SEND_A_Q = 1;
    } else {
      return false;
    }
    return true;
  }

  private sendShortPacket(number: number): void {
    const { CONF0, Qn_WORD0, Qn_WORD1 } = this.regs;
    const words = Uint32Array.of(Qn_WORD0[number]?.SEND_WORD0 ?? 0, Qn_WORD1[number]?.SEND_WORD1 ?? 0);
    const bytes = [...new Uint8Array(words.buffer)];
    this.encoder.begin();
    for (const byte of CONF0.HEAD_EN ? bytes.slice(0, HEADER_BYTES + payloadLengthOf(bytes)) : bytes) {
      this.encoder.add(byte);
    }
    this.encoder.end();
  }
}
