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
  locked: Lines;
}

/** A bit for each 16 bytes of a page. */
type Lines = number;
const SHORTEST_LINE = 16;
const linesBetween = (from: number, to: number): Lines =>
  from < to ? 2 ** Math.ceil(to / SHORTEST_LINE) - 2 ** Math.floor(from / SHORTEST_LINE) : 0;
const WHOLE_PAGE = linesBetween(0, PAGE_SIZE);

/** Lines that were invalidated and not used since, in a page whose other lines may bring it into the cache. */
interface Hole {
  readonly address: number;
  lines: Lines;
}

/** Two for each DMA buffer that is in flight. Pages with a hole are slow, so older ones are forgotten. */
const MAX_HOLES = 32;

export interface DataCacheSettings {
  readonly size: number;
  readonly lineSize: number;
  /** Virtual ranges that are locked as they are loaded. */
  readonly prelocked: readonly Range[];
}

export type CacheOperation = 'invalidate' | 'write-back' | 'clean' | 'lock' | 'unlock';

/**
 * The write-back behaviour of the DCache, which DMA can observe. It holds whole TLB pages and replaces the oldest, so
 * that hits need no bookkeeping; dirtiness, locks and the explicit operations go by line.
 */
export class DataCache {
  /** Set while a line that is written back reads differently afterwards, because encryption is only half on. */
  garble?: (line: Uint8Array, offset: number) => Uint8Array;
  private readonly state;

  constructor(
    sim: Simulation,
    private readonly memory: HostMemory,
    private readonly tlb: Tlb,
  ) {
    const settings: DataCacheSettings = { size: 8192, lineSize: 16, prelocked: [] };
    this.state = sim.keep({ settings, pages: [] as CachedPage[], holes: [] as Hole[] });
  }

  configure(settings: DataCacheSettings): void {
    this.state.settings = settings;
  }

  /** Whether the TLB may lead `address` to this PSRAM offset. */
  holds(address: number, offset: number): boolean {
    return this.pageAt(offset)?.address === pageStart(address) && !this.holeAt(address);
  }

  /** The CPU, or a preload, uses this address. */
  load(address: number, offset: number): void {
    const { pages, settings } = this.state;
    if (!contains(this.memory.psram, offset)) return;
    this.fillHole(address);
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
      locked: settings.prelocked.reduce((lines, range) => lines | linesIn(range, pageStart(address)), 0),
    });
  }

  /** Works on the lines that overlap a virtual range. Locked lines only unlock. */
  operate(operation: CacheOperation, range: Range): void {
    const { lineSize } = this.state.settings;
    const aligned = { start: range.start - (range.start % lineSize), end: Math.ceil(range.end / lineSize) * lineSize };
    for (const page of this.state.pages.slice()) {
      const lines = linesIn(aligned, page.address);
      if (operation === 'lock') page.locked |= lines & ~(this.holeAt(page.address)?.lines ?? 0);
      else if (operation === 'unlock') page.locked &= ~lines;
      else this.operateOnLines(operation, page, lines & ~page.locked);
    }
    if (operation !== 'invalidate') return;
    for (const address of [pageStart(aligned.start), pageStart(aligned.end - 1)]) {
      const isHeld = this.state.pages.some((page) => page.address === address);
      if (!isHeld) this.makeHole(address, linesIn(aligned, address));
    }
  }

  /** A reset loses what was not written back. */
  reset(): void {
    const everything = { start: 0, end: 2 ** 32 };
    this.operate('unlock', everything);
    this.operate('invalidate', everything);
    this.state.holes = [];
  }

  /** What the PSRAM chip itself holds, after any decryption. */
  readChip(offset: number): number {
    const page = this.pageAt(offset);
    return page ? (page.chip ?? page.clean)[offset - page.offset] : this.memory.bytes[offset];
  }

  writeChip(offset: number, value: number): void {
    const page = this.pageAt(offset);
    if (page) {
      const index = offset - page.offset;
      (page.chip ??= page.clean.slice())[index] = value;
      if (!((this.holeAt(page.address)?.lines ?? 0) & linesBetween(index, index + 1))) return;
      page.clean[index] = value;
    }
    this.memory.touch(offset, 1);
    this.memory.bytes[offset] = value;
  }

  private pageAt(offset: number): CachedPage | undefined {
    const start = pageStart(offset);
    return this.state.pages.find((page) => page.offset === start);
  }

  private holeAt(address: number): Hole | undefined {
    return this.state.holes.find((hole) => hole.address === pageStart(address));
  }

  private makeHole(address: number, lines: Lines): void {
    if (lines === 0 || lines === WHOLE_PAGE) return;
    const { holes } = this.state;
    const hole = this.holeAt(address);
    if (hole) hole.lines |= lines;
    else if (holes.push({ address, lines }) > MAX_HOLES) holes.shift();
    this.tlb.evict(address);
  }

  private fillHole(address: number): void {
    const hole = this.holeAt(address);
    if (!hole) return;
    const { holes, settings } = this.state;
    const start = (address % PAGE_SIZE) - (address % settings.lineSize);
    hole.lines &= ~linesBetween(start, start + settings.lineSize);
    if (hole.lines === 0) holes.splice(holes.indexOf(hole), 1);
  }

  private operateOnLines(operation: CacheOperation, page: CachedPage, lines: Lines): void {
    const { lineSize } = this.state.settings;
    for (let start = 0; start < PAGE_SIZE; start += lineSize) {
      if (lines & linesBetween(start, start + lineSize)) this.operateOnLine(operation, page, start);
    }
    if (operation !== 'invalidate') return;
    if (lines === WHOLE_PAGE) this.drop(page);
    else this.makeHole(page.address, lines);
  }

  private operateOnLine(operation: CacheOperation, page: CachedPage, start: number): void {
    const end = start + this.state.settings.lineSize;
    const seen = this.memory.bytes.subarray(page.offset + start, page.offset + end);
    if (operation === 'invalidate') {
      this.memory.copyIn(page.offset + start, (page.chip ?? page.clean).subarray(start, end));
    } else if (operation === 'clean') {
      page.chip ??= page.clean.slice();
    } else if (!same(seen, page.clean.subarray(start, end))) {
      if (this.garble) (page.chip ??= page.clean.slice()).set(this.garble(seen, page.offset + start), start);
      else page.chip?.set(seen, start);
    }
    page.clean.set(seen, start);
  }

  private evict(page: CachedPage): void {
    // With no separate copy for the chip, writing back leaves host memory as it is.
    if (page.chip || this.garble) this.operateOnLines('write-back', page, WHOLE_PAGE);
    if (page.chip) this.memory.copyIn(page.offset, page.chip);
    this.drop(page);
  }

  private drop(page: CachedPage): void {
    this.state.pages.splice(this.state.pages.indexOf(page), 1);
    this.tlb.evict(page.address);
  }
}

const linesIn = ({ start, end }: Range, page: number): Lines =>
  linesBetween(Math.max(start - page, 0), Math.min(end - page, PAGE_SIZE));

const pageStart = (address: number): number => address - (address % PAGE_SIZE);
