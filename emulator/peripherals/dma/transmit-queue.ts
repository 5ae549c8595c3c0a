import type { PartHost } from '../../core/peripheral';
import { MAX_EMPTY_DESCRIPTORS } from './link';
import type { OutLink } from './out-link';

const EMPTY = new Uint8Array(0);

/** The FIFO behind a transmit list: it holds what has been fetched and not yet sent. */
export class TransmitQueue {
  private readonly state;

  constructor(
    host: PartHost,
    private readonly link: OutLink,
    private readonly onListEnd: () => void,
  ) {
    this.state = host.keep<{ bytes: Uint8Array; endsPacket: boolean }>({ bytes: EMPTY, endsPacket: false });
  }

  get isEmpty(): boolean {
    return this.state.bytes.length === 0;
  }

  /** Nothing is waiting, here or in the list. */
  get isExhausted(): boolean {
    return this.isEmpty && this.link.parked;
  }

  /** The last byte fetched finished a descriptor marked EOF. */
  get endsPacket(): boolean {
    return this.state.endsPacket;
  }

  /** Fetches up to `limit` bytes, and shows them. With `staysInPacket` it does not pass an EOF until `clear`. */
  peek(limit: number, staysInPacket = false): Uint8Array {
    const { state } = this;
    for (let empties = 0; state.bytes.length < limit && empties < MAX_EMPTY_DESCRIPTORS;) {
      const chunk = staysInPacket && state.endsPacket ? undefined : this.link.read(limit - state.bytes.length);
      if (!chunk) break;
      if (chunk.data.length === 0) empties++;
      const bytes = new Uint8Array(state.bytes.length + chunk.data.length);
      bytes.set(state.bytes);
      bytes.set(chunk.data, state.bytes.length);
      state.bytes = bytes;
      state.endsPacket = chunk.endsPacket;
      if (chunk.endsList) this.onListEnd();
    }
    return state.bytes.slice(0, limit);
  }

  /** Removes bytes that have been fetched. */
  take(count: number): Uint8Array {
    const { bytes } = this.state;
    this.state.bytes = count >= bytes.length ? EMPTY : bytes.slice(count);
    return bytes.subarray(0, count);
  }

  clear(): void {
    Object.assign(this.state, { bytes: EMPTY, endsPacket: false });
  }
}
