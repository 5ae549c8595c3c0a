import { UHCI_REGISTERS } from '../../chip/registers/uhci';
import type { PartHost } from '../../core/peripheral';
import { clone } from '../../core/state';
import {
  addToCrc,
  checksumOf,
  CRC_BYTES,
  CRC_START,
  escapesFor,
  hasCrc,
  HEADER_BYTES,
  isReliable,
  payloadLengthOf,
  SEQUENCE_NUMBERS,
  sequenceOf,
  type UhciRegisters,
} from './hci';

const ERRORS = UHCI_REGISTERS.DMA_IN_STATUS.fields.RX_ERR_CAUSE.values;
const NO_ERROR = 0;

export interface DecoderOutput {
  byte(byte: number): void;
  /** With a value of RX_ERR_CAUSE, or 0. */
  end(error: number): void;
}

const EMPTY_PACKET = {
  /** Bytes so far, after unescaping. */
  length: 0,
  header: [] as number[],
  /** The newest bytes, which will be the CRC if the packet ends here. */
  tail: [] as number[],
  crc: CRC_START,
  escape: undefined as number | undefined,
};

/** Finds packets in the bytes from the UART, and checks them. */
export class Decoder {
  private readonly state;

  constructor(
    host: PartHost,
    private readonly regs: UhciRegisters,
    private readonly output: DecoderOutput,
  ) {
    /** `opened` is whether a separator has come since the last error. */
    this.state = host.keep({ opened: false, expectedSequence: 0, ...clone(EMPTY_PACKET) });
  }

  get inPacket(): boolean {
    return this.state.length > 0;
  }

  get expectedSequence(): number {
    return this.state.expectedSequence;
  }

  reset(): void {
    Object.assign(this.state, { opened: false, expectedSequence: 0 }, clone(EMPTY_PACKET));
  }

  add(byte: number): void {
    const { CONF0, ESC_CONF0, INT_RAW } = this.regs;
    const { state } = this;
    if (CONF0.SEPER_EN && byte === ESC_CONF0.SEPER_CHAR) {
      INT_RAW.TX_START = 1;
      this.endPacket();
      state.opened = true;
      return;
    }
    if (CONF0.SEPER_EN && !state.opened) return;
    const escapes = escapesFor('decode', this.regs);
    const pending = state.escape;
    state.escape = undefined;
    if (pending !== undefined) {
      const escape = escapes.find(([, first, second]) => first === pending && second === byte);
      for (const plain of escape ? [escape[0]] : [pending, byte]) this.accept(plain);
    } else if (escapes.some(([, first]) => first === byte)) {
      state.escape = byte;
    } else {
      this.accept(byte);
    }
  }

  /** A separator, a break or silence has come. */
  endPacket(): void {
    const { length, tail, crc } = this.state;
    this.state.escape = undefined;
    if (length === 0) return;
    const { HEAD_EN, LEN_EOF_EN } = this.regs.CONF0;
    const shortest = HEAD_EN ? (LEN_EOF_EN ? this.fullLength : HEADER_BYTES + this.crcBytes) : this.crcBytes;
    if (length < shortest) return this.finish(ERRORS.TOO_SHORT);
    this.finish(this.crcBytes > 0 && ((tail[0] << 8) | tail[1]) !== crc ? ERRORS.CRC : NO_ERROR);
  }

  private get crcBytes(): number {
    const { CONF0 } = this.regs;
    return CONF0.CRC_REC_EN && (!CONF0.HEAD_EN || hasCrc(this.state.header)) ? CRC_BYTES : 0;
  }

  private get fullLength(): number {
    const { CONF0, PKT_THRES } = this.regs;
    return this.crcBytes + (CONF0.HEAD_EN ? HEADER_BYTES + payloadLengthOf(this.state.header) : PKT_THRES.PKT_THRS);
  }

  private accept(byte: number): void {
    const { HEAD_EN, LEN_EOF_EN, SEPER_EN } = this.regs.CONF0;
    const { state } = this;
    // A header and separators each say where the packet ends, and they must agree.
    const awaitsSeparator = HEAD_EN && SEPER_EN;
    if (LEN_EOF_EN && awaitsSeparator && state.length >= this.fullLength) return this.finish(ERRORS.TOO_LONG);
    state.length++;
    if (HEAD_EN && state.header.length < HEADER_BYTES) this.acceptHeader(byte);
    else if (state.tail.push(byte) > this.crcBytes) this.pass(state.tail.shift() ?? 0, true);
    if (LEN_EOF_EN && !awaitsSeparator && state.length >= this.fullLength) this.endPacket();
  }

  private acceptHeader(byte: number): void {
    const { CONF1, RX_HEAD } = this.regs;
    const { header, expectedSequence } = this.state;
    this.pass(byte, CONF1.SAVE_HEAD === 1);
    if (header.push(byte) < HEADER_BYTES) return;
    RX_HEAD.RX_HEAD = header.reduceRight((word, each) => word * 256 + each);
    const isOutOfOrder = isReliable(header) && sequenceOf(header) !== expectedSequence;
    if (CONF1.CHECK_SUM_EN && byte !== checksumOf(header)) this.finish(ERRORS.CHECKSUM);
    else if (CONF1.CHECK_SEQ_EN && isOutOfOrder) this.finish(ERRORS.SEQUENCE);
    else if (CONF1.CRC_DISABLE && hasCrc(header)) this.finish(ERRORS.CRC_BIT);
  }

  private pass(byte: number, isStored: boolean): void {
    this.state.crc = addToCrc(this.state.crc, byte);
    if (isStored) this.output.byte(byte);
  }

  private finish(error: number): void {
    const { state } = this;
    if (error !== NO_ERROR) state.opened = false;
    else if (isReliable(state.header)) state.expectedSequence = (sequenceOf(state.header) + 1) % SEQUENCE_NUMBERS;
    Object.assign(state, clone(EMPTY_PACKET));
    this.output.end(error);
  }
}
