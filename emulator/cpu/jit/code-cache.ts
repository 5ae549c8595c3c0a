import type { Bus } from '../../memory/bus';
import { ENTRY_TABLE, WATCH_BITS } from '../../memory/host-memory';
import type { Breakpoints } from '../breakpoints';
import { CODE_LIMIT_ADDRESS, CODE_SIZE, CODE_START } from './abi';
import { CodeReader, MAPPING_SIZE, ZONE_STARTS, type Footprint } from './code-reader';
import { RegionCompiler } from './compiler';
import { discoverRegion } from './region';
import { instantiate, type HostFunction } from './wasm';

export interface CacheLimits {
  readonly regions: number;
  /** Engines slow down with thousands of modules, and reserve memory for each. */
  readonly modules: number;
  /** Of WebAssembly. The machine code is about three times as large. */
  readonly bytes: number;
}

export const DEFAULT_LIMITS: CacheLimits = { regions: 16384, modules: 1000, bytes: 12 << 20 };

const MAX_DEVICE_SITES = 50_000;

interface CompiledRegion extends Footprint {
  readonly entry: number;
  readonly slot: number;
}

/** Holds compiled regions, and drops each as soon as what it was made from changes. When full, it starts afresh. */
export class CodeCache {
  readonly table: WebAssembly.Table;
  /** Told of each entry point that is lost. */
  onDropped: (entry: number) => void = () => {};
  /** For each code address, its region's slot in the table, or 0. */
  private readonly entries: Uint16Array;
  private readonly byPage = new Map<number, Set<CompiledRegion>>();
  private readonly byMapping = new Map<number, { offset: number; regions: Set<CompiledRegion> }>();
  private readonly deviceSites = new Set<number>();
  private readonly used = { regions: 0, modules: 0, bytes: 0 };
  private reachableSize = 0;
  private mappingsChanged = true;

  constructor(
    private readonly bus: Bus,
    private readonly breakpoints: Breakpoints,
    private readonly limits: CacheLimits,
    private readonly hostFunctions: readonly HostFunction[],
  ) {
    this.table = new WebAssembly.Table({
      element: 'anyfunc',
      initial: limits.regions + 1,
      maximum: limits.regions + 1,
    });
    this.entries = new Uint16Array(bus.memory.buffer, ENTRY_TABLE.start, CODE_SIZE);
    bus.memory.onWatchedChange = (offset, length) => this.dropOverlapping(offset, length);
    bus.tlb.onFlush(() => (this.mappingsChanged = true));
    breakpoints.onChange((address) => this.dropAround(address));
  }

  /** From now on the load or store at `pc` is compiled with a way to the peripherals. */
  noteDeviceAccess(pc: number): void {
    if (this.deviceSites.has(pc) || this.deviceSites.size >= MAX_DEVICE_SITES) return;
    this.deviceSites.add(pc);
    this.dropAround(pc);
  }

  /** Whether code at `pc` could be compiled now. */
  reaches(pc: number): boolean {
    if (this.mappingsChanged) this.checkMappings();
    return (pc - CODE_START) >>> 0 < this.reachableSize;
  }

  has(pc: number): boolean {
    return this.reaches(pc) && this.entries[pc - CODE_START] !== 0;
  }

  /** Compiles regions at these addresses, into one module. */
  compile(entries: readonly number[]): void {
    const { used, limits } = this;
    if (used.regions + entries.length > limits.regions || used.modules >= limits.modules || used.bytes >= limits.bytes)
      this.clear();
    const made = entries.slice(0, limits.regions).flatMap((entry) => {
      if (!this.reaches(entry) || this.has(entry)) return [];
      const reader = new CodeReader(
        entry,
        this.bus,
        this.breakpoints,
        (pc) => this.has(pc),
        (pc) => this.deviceSites.has(pc),
      );
      const blocks = discoverRegion(entry, reader);
      return blocks.size === 0
        ? []
        : [{ entry, reader, code: new RegionCompiler(reader.literalAt).compile(blocks, entry) }];
    });
    if (made.length === 0) return;
    const functions = instantiate(
      made.map(({ code }) => code),
      { memory: this.bus.memory.wasm, hostFunctions: this.hostFunctions },
    );
    used.modules++;
    made.forEach(({ entry, reader, code }, index) => {
      used.bytes += code.body.length;
      const slot = ++used.regions;
      this.table.set(slot, functions[index]);
      this.add({ ...reader.footprint, entry, slot });
    });
  }

  private add(region: CompiledRegion): void {
    this.entries[region.entry - CODE_START] = region.slot;
    for (const page of region.spans.keys()) {
      this.byPage.set(page, (this.byPage.get(page) ?? new Set()).add(region));
      this.bus.watch(page, true);
    }
    for (const [address, offset] of region.mappings) {
      this.byMapping.set(address, { offset, regions: (this.byMapping.get(address)?.regions ?? new Set()).add(region) });
    }
  }

  private drop(region: CompiledRegion): void {
    this.entries[region.entry - CODE_START] = 0;
    this.table.set(region.slot, null);
    for (const page of region.spans.keys()) {
      const regions = this.byPage.get(page);
      regions?.delete(region);
      if (regions?.size !== 0) continue;
      this.byPage.delete(page);
      this.bus.watch(page, false);
    }
    for (const address of region.mappings.keys()) {
      const regions = this.byMapping.get(address)?.regions;
      regions?.delete(region);
      if (regions?.size === 0) this.byMapping.delete(address);
    }
    this.onDropped(region.entry);
  }

  private clear(): void {
    for (const regions of this.byPage.values()) regions.forEach((region) => this.drop(region));
    Object.assign(this.used, { regions: 0, modules: 0, bytes: 0 });
  }

  private dropAround(address: number): void {
    const mapping = this.byMapping.get(address & -MAPPING_SIZE);
    if (mapping) this.dropOverlapping(mapping.offset + (address % MAPPING_SIZE), 1);
  }

  private dropOverlapping(offset: number, length: number): void {
    const end = offset + length;
    for (let page = offset >> WATCH_BITS; page << WATCH_BITS < end; page++) {
      for (const region of this.byPage.get(page) ?? []) {
        const [first, last] = region.spans.get(page) as [number, number];
        if (first < end && last >= offset) this.drop(region);
      }
    }
  }

  /** Code behind a cache that is off is kept, because firmware turns the cache off for every flash operation. */
  private checkMappings(): void {
    this.mappingsChanged = false;
    const [, ...cached] = ZONE_STARTS;
    const end = cached.find((start) => start === CODE_START + CODE_SIZE || !this.bus.mmu.isOpen(start)) as number;
    this.reachableSize = end - CODE_START;
    this.bus.memory.write(CODE_LIMIT_ADDRESS, 4, this.reachableSize);
    for (const [address, { offset, regions }] of this.byMapping) {
      if (address < end && this.bus.locate(address, 'fetch') !== offset) regions.forEach((region) => this.drop(region));
    }
  }
}
