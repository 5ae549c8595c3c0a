import { contains, type Range } from '../chip/memory-map';
import type { Simulation } from '../core/simulation';
import { same, type HostMemory } from './host-memory';
import { PAGE_SIZE, type Tlb } from './tlb';

/** A page of PSRAM that the DCache holds. The CPU's view of it is the host memory itself. */
interface CachedPage {
  readonly offset: number;
  /** Where the CPU used it, so that it can be taken out of the TLB. */
  address: number;
  /** The CPU's view when each line was last clean. A line that differs from this is dirty. */
  readonly clean: Uint8Array;
  /** What the chip holds, once that differs from `clean`. */
  chip?: Uint8Array;
  locked: boolean;
}

export interface DataCacheSettings {
  readonly size: number;
  readonly lineSize: number;
  /** Virtual ranges that are locked as they are loaded. */
  readonly prelocked: readonly Range[];
}

export type CacheOperation = 'invalidate' | 'write-back' | 'clean' | 'lock' | 'unlock';

/**
 * The write-back behaviour of the DCache, which DMA can observe. It holds whole TLB pages and replaces the oldest, so
 * that hits need no bookkeeping; dirtiness and the explicit operations go by line.
 */
export class DataCache {
  private readonly state;

  constructor(
    sim: Simulation,
    private readonly memory: HostMemory,
    private readonly tlb: Tlb,
  ) {
    const settings: DataCacheSettings = { size: 8192, lineSize: 16, prelocked: [] };
    this.state = sim.keep({ settings, pages: [] as CachedPage[] });
  }

  configure(settings: DataCacheSettings): void {
    this.state.settings = settings;
  }

  /** Whether the TLB may lead `address` to this PSRAM offset. */
  holds(address: number, offset: number): boolean {
    return this.pageAt(offset)?.address === pageStart(address);
  }

  /** The CPU, or a preload, uses this address. */
  load(address: number, offset: number): void {
    const { pages, settings } = this.state;
    if (!contains(this.memory.psram, offset)) return;
    const held = this.pageAt(offset);
    if (held) {
      if (held.address !== pageStart(address)) this.tlb.evict(held.address);
      held.address = pageStart(address);
      return;
    }
    // With every way locked, the cache replaces as if none were.
    while (pages.length >= settings.size / PAGE_SIZE) this.evict(pages.find(({ locked }) => !locked) ?? pages[0]);
    const start = offset - (address % PAGE_SIZE);
    pages.push({
      offset: start,
      address: pageStart(address),
      clean: this.memory.bytes.slice(start, start + PAGE_SIZE),
      chip: undefined,
      locked: settings.prelocked.some((range) => contains(range, address)),
    });
  }

  /** Works on the lines that overlap a virtual range. Locked lines only unlock. */
  operate(operation: CacheOperation, range: Range): void {
    const { lineSize } = this.state.settings;
    for (const page of this.state.pages.slice()) {
      const from = Math.max(range.start - (range.start % lineSize) - page.address, 0);
      const to = Math.min(range.end - page.address, PAGE_SIZE);
      if (from >= to) continue;
      if (operation === 'lock' || operation === 'unlock') page.locked = operation === 'lock';
      else if (!page.locked) {
        for (let line = from; line < to; line += lineSize) this.operateOnLine(operation, page, line);
        if (operation === 'invalidate' && to - from === PAGE_SIZE) this.drop(page);
      }
    }
  }

  /** A reset loses what was not written back. */
  reset(): void {
    const everything = { start: 0, end: 2 ** 32 };
    this.operate('unlock', everything);
    this.operate('invalidate', everything);
  }

  /** What the PSRAM chip itself holds. */
  readChip(offset: number): number {
    const page = this.pageAt(offset);
    return page ? (page.chip ?? page.clean)[offset - page.offset] : this.memory.bytes[offset];
  }

  writeChip(offset: number, value: number): void {
    const page = this.pageAt(offset);
    if (page) {
      (page.chip ??= page.clean.slice())[offset - page.offset] = value;
    } else {
      this.memory.touch(offset, 1);
      this.memory.bytes[offset] = value;
    }
  }

  private pageAt(offset: number): CachedPage | undefined {
    const start = pageStart(offset);
    return this.state.pages.find((page) => page.offset === start);
  }

  private operateOnLine(operation: CacheOperation, page: CachedPage, start: number): void {
    const end = start + this.state.settings.lineSize;
    const seen = this.memory.bytes.subarray(page.offset + start, page.offset + end);
    if (operation === 'invalidate') {
      this.memory.copyIn(page.offset + start, (page.chip ?? page.clean).subarray(start, end));
    } else if (operation === 'clean') {
      page.chip ??= page.clean.slice();
    } else if (!same(seen, page.clean.subarray(start, end))) {
      page.chip?.set(seen, start);
    }
    page.clean.set(seen, start);
  }

  private evict(page: CachedPage): void {
    // With no separate copy for the chip, writing back leaves host memory as it is.
    if (page.chip) {
      for (let line = 0; line < PAGE_SIZE; line += this.state.settings.lineSize) {
        this.operateOnLine('write-back', page, line);
      }
      this.memory.copyIn(page.offset, page.chip);
    }
    this.drop(page);
  }

  private drop(page: CachedPage): void {
    this.state.pages.splice(this.state.pages.indexOf(page), 1);
    this.tlb.evict(page.address);
  }
}

const pageStart = (address: number): number => address - (address % PAGE_SIZE);
