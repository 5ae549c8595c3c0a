import type { PartHost } from '../../core/peripheral';
import { writeBack, type Descriptor } from './descriptor';
import { Link, MAX_EMPTY_DESCRIPTORS, type LinkOptions } from './link';

export interface InLinkOptions extends LinkOptions {
  /** The block's raw interrupt bits. */
  readonly events: { IN_DONE: number; IN_DSCR_ERR: number; IN_DSCR_EMPTY: number };
  /** The owner bit that a finished descriptor gets. */
  ownerAfterUse(): number;
}

/** A list of receive descriptors: data into memory. A full buffer stays open, so that an EOF can still mark it. */
export class InLink extends Link {
  private readonly starvation;

  constructor(
    host: PartHost,
    protected override readonly options: InLinkOptions,
  ) {
    super(host, options, 'receive', () => (options.events.IN_DSCR_ERR = 1));
    this.starvation = host.keep({ reported: false });
  }

  /** Stores what fits in one descriptor, and says how many bytes that was. Undefined while the list is parked. */
  write(data: Uint8Array): number | undefined {
    this.closeIfFull();
    const descriptor = this.demand();
    if (!descriptor) return undefined;
    const part = data.subarray(0, descriptor.size - this.state.moved);
    if (!this.options.memory.write(descriptor.buffer + this.state.moved, part)) {
      return void this.failUnreachable(descriptor);
    }
    this.state.moved += part.length;
    return part.length;
  }

  /** Stores across descriptors, and says how many bytes found room. */
  writeAll(data: Uint8Array): number {
    let stored = 0;
    for (let empties = 0; stored < data.length && empties < MAX_EMPTY_DESCRIPTORS;) {
      const count = this.write(data.subarray(stored));
      if (count === undefined) break;
      if (count === 0) empties++;
      stored += count;
    }
    return stored;
  }

  /** For when the packet is known to go on. */
  closeIfFull(): void {
    const { descriptor, open, moved } = this.state;
    if (descriptor && open && !this.parked && moved === descriptor.size) this.close(descriptor, false, false);
  }

  /** Marks the present descriptor as a packet's last, and gives its address. Undefined while the list is parked. */
  endPacket(failed = false): number | undefined {
    const descriptor = this.demand();
    if (descriptor) this.close(descriptor, true, failed);
    return descriptor?.address;
  }

  private demand(): Descriptor | undefined {
    const descriptor = this.current();
    const starved = this.state.status === 'ended';
    if (starved && !this.starvation.reported) this.options.events.IN_DSCR_EMPTY = 1;
    this.starvation.reported = starved;
    return descriptor;
  }

  private close(descriptor: Descriptor, sucEof: boolean, errEof: boolean): void {
    const { memory, events } = this.options;
    const ownedByDma = this.options.ownerAfterUse() === 1;
    writeBack(memory, descriptor.address, { length: this.state.moved, sucEof, errEof, ownedByDma });
    events.IN_DONE = 1;
    this.advance(descriptor);
  }
}
