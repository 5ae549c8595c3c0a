import type { PartHost } from '../../core/peripheral';
import {
  addToCrc,
  checksumOf,
  CRC_START,
  escapesFor,
  hasCrc,
  HEADER_BYTES,
  isReliable,
  withAcknowledgement,
  type UhciRegisters,
} from './hci';

/** Turns a packet's bytes into what goes on the line. A header is the packet's first four bytes. */
export class Encoder {
  private readonly state;

  constructor(
    host: PartHost,
    private readonly regs: UhciRegisters,
    /** The sequence number that the decoder expects next. */
    private readonly acknowledgement: () => number,
  ) {
    this.state = host.keep({ inPacket: false, header: [] as number[], crc: CRC_START, output: [] as number[] });
  }

  get inPacket(): boolean {
    return this.state.inPacket;
  }

  /** Bytes for the UART. The caller takes them from the front. */
  get output(): number[] {
    return this.state.output;
  }

  reset(): void {
    Object.assign(this.state, { inPacket: false, output: [] });
  }

  begin(): void {
    Object.assign(this.state, { inPacket: true, header: [], crc: CRC_START });
    this.separate();
    if (this.regs.CONF0.SEPER_EN) this.regs.INT_RAW.RX_START = 1;
  }

  add(byte: number): void {
    const { CONF0, CONF1 } = this.regs;
    const { header } = this.state;
    if (CONF0.HEAD_EN && header.length < HEADER_BYTES) {
      if (header.length === 0 && CONF1.TX_ACK_NUM_RE && isReliable([byte])) {
        byte = withAcknowledgement(byte, this.acknowledgement());
      }
      if (header.length === HEADER_BYTES - 1 && CONF1.TX_CHECK_SUM_RE) byte = checksumOf(header);
      header.push(byte);
    }
    this.state.crc = addToCrc(this.state.crc, byte);
    this.emit(byte);
  }

  end(): void {
    const { CONF0 } = this.regs;
    const { crc, header } = this.state;
    if (CONF0.ENCODE_CRC_EN && (!CONF0.HEAD_EN || hasCrc(header))) {
      this.emit(crc >> 8);
      this.emit(crc & 0xff);
    }
    this.separate();
    this.state.inPacket = false;
  }

  private separate(): void {
    if (this.regs.CONF0.SEPER_EN) this.output.push(this.regs.ESC_CONF0.SEPER_CHAR);
  }

  private emit(byte: number): void {
    const escape = escapesFor('encode', this.regs).find(([plain]) => plain === byte);
    this.output.push(...(escape ? escape.slice(1) : [byte]));
  }
}
