import { USB_TX_FIFOS } from '../../chip/registers/usb';
import type { PartHost } from '../../core/peripheral';

export const wordsIn = (bytes: number): number => Math.ceil(bytes / 4);

/** The RAM that all FIFOs share. No FIFO is deeper, whatever its register says. */
const RAM_WORDS = 256;

export interface ReceiveEntry {
  readonly endpoint: number;
  readonly status: number;
  readonly data: readonly number[];
}

/** The one FIFO that all OUT endpoints share. Each entry is a status word followed by its data. */
export class ReceiveFifo {
  private readonly state;

  constructor(
    host: PartHost,
    private readonly depth: () => number,
  ) {
    this.state = host.keep({ entries: [] as ReceiveEntry[], unread: [] as number[] });
  }

  get head(): ReceiveEntry | undefined {
    return this.state.entries.at(0);
  }

  /** The next data word of the entry that was taken last. */
  get word(): number {
    const [a = 0, b = 0, c = 0, d = 0] = this.state.unread;
    return a | (b << 8) | (c << 16) | (d << 24);
  }

  /** Whether a packet fits, with its own status word and the one that may end its transfer. */
  hasRoomFor(bytes: number): boolean {
    const { entries, unread } = this.state;
    const used = entries.reduce((sum, { data }) => sum + 1 + wordsIn(data.length), wordsIn(unread.length));
    return used + wordsIn(bytes) + 2 <= Math.min(this.depth(), RAM_WORDS);
  }

  push(endpoint: number, status: number, data: readonly number[] = []): void {
    this.state.entries.push({ endpoint, status, data });
  }

  popEntry(): ReceiveEntry | undefined {
    const entry = this.state.entries.shift();
    if (entry) this.state.unread = [...entry.data];
    return entry;
  }

  popWord(): void {
    this.state.unread.splice(0, 4);
  }

  flush(): void {
    this.state.entries = [];
    this.state.unread = [];
  }
}

/** A FIFO of whole packets, each padded to whole words, and the one that is being written. */
export class TransmitFifo {
  private readonly state;

  constructor(
    host: PartHost,
    private readonly declaredDepth: () => number,
  ) {
    this.state = host.keep({ packets: [] as number[][], partial: [] as number[], words: 0 });
  }

  get usedWords(): number {
    return this.state.words;
  }

  get freeWords(): number {
    return Math.max(0, Math.min(this.declaredDepth(), RAM_WORDS) - this.state.words);
  }

  get hasPacket(): boolean {
    return this.state.packets.length > 0;
  }

  /** True if this word completes a packet of `packetLength` bytes. */
  pushWord(word: number, packetLength: number): boolean {
    const { state } = this;
    state.words++;
    state.partial.push(word & 0xff, (word >>> 8) & 0xff, (word >>> 16) & 0xff, word >>> 24);
    if (state.partial.length < packetLength) return false;
    state.words -= wordsIn(state.partial.length) - wordsIn(packetLength);
    state.packets.push(state.partial.slice(0, packetLength));
    state.partial = [];
    return true;
  }

  popPacket(): number[] {
    const packet = this.state.packets.shift() ?? [];
    this.state.words -= wordsIn(packet.length);
    return packet;
  }

  flush(): void {
    Object.assign(this.state, { packets: [], partial: [], words: 0 });
  }
}

export function createTransmitFifos(host: PartHost, depthOf: (fifo: number) => number): TransmitFifo[] {
  return Array.from({ length: USB_TX_FIFOS }, (_, fifo) => new TransmitFifo(host, () => depthOf(fifo)));
}
