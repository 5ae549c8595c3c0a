import type { PartHost } from '../../core/peripheral';
import { writeBack } from './descriptor';
import { Link, type LinkOptions } from './link';

export interface OutLinkOptions extends LinkOptions {
  /** The block's raw interrupt bits. */
  readonly events: { OUT_DONE: number; OUT_DSCR_ERR: number };
  /** The owner bit that a finished descriptor gets, or undefined to leave it alone. */
  ownerAfterUse(): number | undefined;
  /** A descriptor marked EOF has been read to its end. */
  onEof(address: number, addressBefore: number): void;
}

export interface Chunk {
  readonly data: Uint8Array;
  /** These bytes finish a descriptor marked EOF. */
  readonly endsPacket: boolean;
  readonly endsList: boolean;
}

/** A list of transmit descriptors: data out of memory. */
export class OutLink extends Link {
  constructor(
    host: PartHost,
    protected override readonly options: OutLinkOptions,
  ) {
    super(host, options, 'transmit', () => (options.events.OUT_DSCR_ERR = 1));
  }

  /** Up to `limit` bytes, all of one descriptor. Undefined while the list is parked. */
  read(limit: number): Chunk | undefined {
    const { state, options } = this;
    const descriptor = this.current();
    if (!descriptor) return undefined;
    const data = options.memory.read(descriptor.buffer + state.moved, Math.min(limit, descriptor.length - state.moved));
    if (!data) return void this.failUnreachable(descriptor);
    state.moved += data.length;
    if (state.moved < descriptor.length) return { data, endsPacket: false, endsList: false };

    const owner = options.ownerAfterUse();
    if (owner !== undefined) {
      writeBack(options.memory, descriptor.address, { ...descriptor, errEof: false, ownedByDma: owner === 1 });
    }
    options.events.OUT_DONE = 1;
    if (descriptor.sucEof) options.onEof(descriptor.address, this.history[1]);
    this.advance(descriptor);
    return { data, endsPacket: descriptor.sucEof, endsList: this.parked };
  }
}
