import { TLB_TABLE, type HostMemory, type Size } from './host-memory';

export const NOT_MEMORY = -1;

export const PAGE_BITS = 8;
export const PAGE_SIZE = 1 << PAGE_BITS;

/** 16 MB of addresses map one to one, which is the whole data bus. */
export const TLB_ENTRIES = 1 << 16;
export const TLB_ENTRY_BITS = 4;
/** Byte offsets in an entry. A tag is the page's address; the delta turns an address into a host offset. */
export const READ_TAG = 0;
export const WRITE_TAG = 4;
export const DELTA = 8;

const NO_TAG = PAGE_SIZE - 1;

/** Keeps the low bits that an aligned access has clear, so that an unaligned one never matches a tag. */
export const tagMask = (size: Size): number => -PAGE_SIZE | (size - 1);

const entryOf = (address: number): number => ((address >>> PAGE_BITS) & (TLB_ENTRIES - 1)) << (TLB_ENTRY_BITS - 2);

/** A cache of the pages that loads and stores may use with no checks. Compiled code reads it directly. */
export class Tlb {
  private readonly words: Int32Array;
  private readonly used = new Set<number>();
  private readonly listeners: (() => void)[] = [];

  constructor(memory: HostMemory) {
    this.words = new Int32Array(memory.buffer, TLB_TABLE.start, (TLB_ENTRIES << TLB_ENTRY_BITS) / 4);
    // A zero tag matches only page zero, so the other entries start out empty as they are.
    this.clear(0);
  }

  lookUpRead(address: number, size: Size): number {
    return this.lookUp(address, size, READ_TAG);
  }

  lookUpWrite(address: number, size: Size): number {
    return this.lookUp(address, size, WRITE_TAG);
  }

  enter(page: number, hostOffset: number, access: 'read' | 'write'): void {
    const entry = entryOf(page);
    const delta = (hostOffset - page) | 0;
    if (this.words[entry + DELTA / 4] !== delta) this.clear(entry);
    this.words[entry + DELTA / 4] = delta;
    this.words[entry + (access === 'read' ? READ_TAG : WRITE_TAG) / 4] = page;
    this.used.add(entry);
  }

  evict(address: number): void {
    this.clear(entryOf(address));
  }

  flushWrites(): void {
    for (const entry of this.used) this.words[entry + WRITE_TAG / 4] = NO_TAG;
  }

  /** For any change to what an address means. */
  flush(): void {
    for (const entry of this.used) this.clear(entry);
    this.used.clear();
    for (const listener of this.listeners) listener();
  }

  onFlush(listener: () => void): void {
    this.listeners.push(listener);
  }

  private lookUp(address: number, size: Size, tag: number): number {
    const entry = entryOf(address);
    if (this.words[entry + tag / 4] !== (address & tagMask(size))) return NOT_MEMORY;
    return (address + this.words[entry + DELTA / 4]) | 0;
  }

  private clear(entry: number): void {
    this.words[entry + READ_TAG / 4] = this.words[entry + WRITE_TAG / 4] = NO_TAG;
  }
}
