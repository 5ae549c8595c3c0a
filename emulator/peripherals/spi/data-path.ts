import type { SpiRegisters } from './ports';
import type { SpiDma } from './spi-dma';

/** The CPU's buffer, or a DMA list. */
export type Store = 'buffer' | 'dma';

/** Where the data of one direction comes from or goes to. */
export interface Place {
  readonly store: Store;
  /** The byte of the buffer at which it starts. */
  readonly base: number;
}

const BUFFER_BYTES = 72;
const HIGH_PART = 32;

const reversed = (byte: number): number => {
  const pairs = ((byte & 0xaa) >> 1) | ((byte & 0x55) << 1);
  const nibbles = ((pairs & 0xcc) >> 2) | ((pairs & 0x33) << 2);
  return (nibbles >> 4) | ((nibbles & 0x0f) << 4);
};

/** Bytes between the shift register and the buffer or DMA, in the bit and byte order that the registers ask for. */
export class DataPath {
  constructor(
    private readonly regs: SpiRegisters,
    readonly dma: SpiDma,
  ) {}

  get source(): Place {
    return { store: this.dma.sends ? 'dma' : 'buffer', base: this.regs.USER.USR_MOSI_HIGHPART ? HIGH_PART : 0 };
  }

  get destination(): Place {
    return { store: this.dma.receives ? 'dma' : 'buffer', base: this.regs.USER.USR_MISO_HIGHPART ? HIGH_PART : 0 };
  }

  toWire(bytes: Uint8Array): Uint8Array {
    return this.regs.CTRL.WR_BIT_ORDER ? bytes.map(reversed) : bytes;
  }

  fromWire(bytes: Uint8Array): Uint8Array {
    return this.regs.CTRL.RD_BIT_ORDER ? bytes.map(reversed) : bytes;
  }

  /** `count` bytes to send, `offset` bytes into the data. A list that runs out gives zeros. */
  peek({ store, base }: Place, offset: number, count: number, staysInPacket = false): Uint8Array {
    const bytes = new Uint8Array(count);
    if (store === 'dma') {
      bytes.set(this.dma.peek(count, staysInPacket));
    } else {
      const { Wn, USER } = this.regs;
      const order = USER.WR_BYTE_ORDER;
      for (let index = 0; index < count; index++) {
        const position = positionOf(base, offset + index, order);
        bytes[index] = Wn[position >> 2].BUF >>> ((position & 3) * 8);
      }
    }
    return this.toWire(bytes);
  }

  sent({ store }: Place, count: number): void {
    if (store === 'dma') this.dma.sent(count);
  }

  put({ store, base }: Place, offset: number, received: Uint8Array): void {
    const bytes = this.fromWire(received);
    if (store === 'dma') return this.dma.store(bytes);
    const { Wn, USER } = this.regs;
    const order = USER.RD_BYTE_ORDER;
    bytes.forEach((byte, index) => {
      const position = positionOf(base, offset + index, order);
      const [word, shift] = [Wn[position >> 2], (position & 3) * 8];
      word.BUF = (word.BUF & ~(0xff << shift)) | (byte << shift);
    });
  }
}

/** Past its end, the buffer starts again at `base`. */
function positionOf(base: number, offset: number, isBigEndian: number): number {
  const first = base % BUFFER_BYTES;
  return (first + (offset % (BUFFER_BYTES - first))) ^ (isBigEndian ? 3 : 0);
}
