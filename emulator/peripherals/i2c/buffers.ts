import type { I2C_REGISTERS } from '../../chip/registers/i2c';
import type { PartHost } from '../../core/peripheral';
import type { RegisterViews } from '../../core/register-view';
import { clone } from '../../core/state';

export type I2cRegisters = RegisterViews<typeof I2C_REGISTERS>;

const RAM_BYTES = 32;

/** The counts run freely, and wrap only as addresses. `latched` is the bus side's count at the last update. */
const EMPTY_RING = { ram: new Uint8Array(RAM_BYTES), written: 0, read: 0, latched: 0 };

function reversed(byte: number): number {
  let result = 0;
  for (let bit = 0; bit < 8; bit++) result = (result << 1) | ((byte >> bit) & 1);
  return result;
}

/** The transmit and receive RAMs, used as FIFOs or by address. On the bus side, a byte's top bit is the first. */
export class Buffers {
  readonly tx;
  readonly rx;

  constructor(
    host: PartHost,
    private readonly regs: I2cRegisters,
  ) {
    this.tx = host.keep(clone(EMPTY_RING));
    this.rx = host.keep(clone(EMPTY_RING));
  }

  get txCount(): number {
    return Math.max(0, this.tx.written - this.tx.read);
  }

  get rxCount(): number {
    return Math.min(RAM_BYTES, this.rx.written - this.rx.read);
  }

  get txIsEmpty(): boolean {
    return !this.isDirect && this.txCount === 0;
  }

  get rxIsFull(): boolean {
    return !this.isDirect && this.rxCount === RAM_BYTES;
  }

  get oldestReceived(): number {
    return this.rx.ram[this.rx.read % RAM_BYTES];
  }

  /** A write to the FIFO port. */
  queue(byte: number): void {
    if (this.txCount === RAM_BYTES) return this.flag('TXFIFO_OVF');
    this.tx.written = Math.max(this.tx.written, this.tx.read);
    this.tx.ram[this.tx.written++ % RAM_BYTES] = byte;
  }

  /** A read of the FIFO port. */
  discardOldest(): void {
    if (this.rxCount === 0) this.flag('RXFIFO_UDF');
    else this.rx.read++;
  }

  /** A write to the transmit RAM by address. It queues everything up to that byte. */
  writeAt(address: number, byte: number): void {
    const { tx } = this;
    tx.ram[address] = byte;
    tx.written = Math.max(tx.written, tx.read + ((address - tx.read) & (RAM_BYTES - 1)) + 1);
  }

  /** An empty FIFO gives whatever its RAM still holds. */
  takeForBus(): number {
    const { CTR, FIFO_CONF, INT_RAW } = this.regs;
    const { tx } = this;
    const byte = tx.ram[tx.read % RAM_BYTES];
    if (!this.txIsEmpty) tx.read++;
    else if (CTR.MS_MODE) this.flag('MST_TXFIFO_UDF');
    if (this.isDirect && tx.read - tx.latched > FIFO_CONF.NONFIFO_TX_THRES) {
      INT_RAW.TXFIFO_OVF = 1;
      this.latchTx();
    }
    return CTR.TX_LSB_FIRST ? reversed(byte) : byte;
  }

  storeFromBus(byte: number): void {
    const { CTR, FIFO_CONF, INT_RAW } = this.regs;
    const { rx } = this;
    if (this.rxIsFull) return this.flag('RXFIFO_OVF');
    rx.ram[rx.written++ % RAM_BYTES] = CTR.RX_LSB_FIRST ? reversed(byte) : byte;
    rx.read = Math.max(rx.read, rx.written - RAM_BYTES);
    if (this.isDirect && rx.written - rx.latched > FIFO_CONF.NONFIFO_RX_THRES) {
      INT_RAW.RXFIFO_UDF = 1;
      this.latchRx();
    }
  }

  /** Without FIFOs, points the bus side of both RAMs at an address. */
  seek(address: number): void {
    if (!this.isDirect) return;
    const { tx, rx } = this;
    const queued = this.txCount > 0 ? ((tx.written - 1) % RAM_BYTES) + 1 : 0;
    tx.read = tx.latched = rx.written = rx.read = rx.latched = address % RAM_BYTES;
    tx.written = queued;
  }

  latchTx(): void {
    const { FIFO_ST } = this.regs;
    FIFO_ST.TXFIFO_START_ADDR = this.tx.latched;
    FIFO_ST.TXFIFO_END_ADDR = this.tx.read - 1;
    this.tx.latched = this.tx.read;
  }

  latchRx(): void {
    const { FIFO_ST } = this.regs;
    FIFO_ST.RXFIFO_START_ADDR = this.rx.latched;
    FIFO_ST.RXFIFO_END_ADDR = this.rx.written - 1;
    this.rx.latched = this.rx.written;
  }

  transferEnded(): void {
    this.regs.INT_RAW.TRANS_COMPLETE = 1;
    if (this.tx.read !== this.tx.latched) this.latchTx();
    if (this.rx.written !== this.rx.latched) this.latchRx();
  }

  update(): void {
    const { FIFO_CONF } = this.regs;
    const { tx, rx } = this;
    if (FIFO_CONF.TX_FIFO_RST) tx.written = tx.read = tx.latched = 0;
    if (FIFO_CONF.RX_FIFO_RST) rx.written = rx.read = rx.latched = 0;
    if (this.txCount < FIFO_CONF.TXFIFO_WM_THRHD) this.flag('TXFIFO_WM');
    const unread = this.isDirect ? rx.written - rx.latched : this.rxCount;
    if (unread > FIFO_CONF.RXFIFO_WM_THRHD) this.flag('RXFIFO_WM');
  }

  private get isDirect(): boolean {
    return this.regs.FIFO_CONF.NONFIFO_EN === 1;
  }

  private flag(event: 'TXFIFO_WM' | 'RXFIFO_WM' | 'TXFIFO_OVF' | 'RXFIFO_OVF' | 'RXFIFO_UDF' | 'MST_TXFIFO_UDF'): void {
    if (this.regs.FIFO_CONF.FIFO_PRT_EN) this.regs.INT_RAW[event] = 1;
  }
}
