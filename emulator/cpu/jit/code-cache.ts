import type { Bus } from '../../memory/bus';
import { ENTRY_TABLE, WATCH_BITS } from '../../memory/host-memory';
import type { AccessProfile } from '../access-profile';
import type { Breakpoints } from '../breakpoints';
import { CODE_LIMIT_ADDRESS, CODE_SIZE, CODE_START } from './abi';
import { CodeReader, emptyFootprint, MAPPING_SIZE, ZONE_STARTS, type Footprint } from './code-reader';
import { compileGroup } from './group-compiler';
import { discoverRegion, type Region } from './region';
import { instantiate, type HostFunction } from './wasm';

export interface CacheLimits {
  readonly regions: number;
  /** Engines slow down with thousands of modules, and reserve memory for each. */
  readonly modules: number;
  /** Of WebAssembly. The machine code is about three times as large. */
  readonly bytes: number;
}

export const DEFAULT_LIMITS: CacheLimits = { regions: 16384, modules: 1000, bytes: 12 << 20 };

/** An engine's time and memory for optimising a function grow faster than its size. */
const GROUP_INSTRUCTIONS = 500;

/** Regions that are one function. They jump straight to one another, so they are dropped together. */
interface Group extends Footprint {
  readonly entries: readonly number[];
  readonly firstSlot: number;
}

interface Draft {
  readonly regions: Region[];
  readonly footprint: Footprint;
}

export interface CodeCachePorts {
  readonly bus: Bus;
  readonly breakpoints: Breakpoints;
  readonly profile: AccessProfile;
  readonly hostFunctions: readonly HostFunction[];
  /** Told of each entry point that is lost. */
  onDropped(entry: number): void;
}

/** Holds compiled code, and drops it as soon as what it was made from changes. When full, it starts afresh. */
export class CodeCache {
  readonly table: WebAssembly.Table;
  private readonly bus: Bus;
  /** For each code address, its region's slot in the table, or 0. */
  private readonly slots: Uint16Array;
  private readonly byPage = new Map<number, Set<Group>>();
  private readonly byMapping = new Map<number, { offset: number; groups: Set<Group> }>();
  private readonly used = { regions: 0, modules: 0, bytes: 0 };
  private reachableSize = 0;
  private mappingsChanged = true;

  constructor(
    private readonly ports: CodeCachePorts,
    private readonly limits: CacheLimits,
  ) {
    const bus = (this.bus = ports.bus);
    this.table = new WebAssembly.Table({
      element: 'anyfunc',
      initial: limits.regions + 1,
      maximum: limits.regions + 1,
    });
    this.slots = new Uint16Array(bus.memory.buffer, ENTRY_TABLE.start, CODE_SIZE);
    bus.memory.onWatchedChange = (offset, length) => this.dropOverlapping(offset, length);
    bus.tlb.onFlush(() => (this.mappingsChanged = true));
    ports.breakpoints.onChange((address) => {
      const mapping = this.byMapping.get(address & -MAPPING_SIZE);
      if (mapping) this.dropOverlapping(mapping.offset + (address % MAPPING_SIZE), 1);
    });
  }

  /** Whether code at `pc` could be compiled now. */
  reaches(pc: number): boolean {
    if (this.mappingsChanged) this.checkMappings();
    return (pc - CODE_START) >>> 0 < this.reachableSize;
  }

  has(pc: number): boolean {
    return this.reaches(pc) && this.slots[pc - CODE_START] !== 0;
  }

  /** Drops code that expects less of the load or store at `pc` than it has since been seen to do. */
  dropOutgrown(pc: number): void {
    const reach = this.ports.profile.reachOf(pc);
    for (const group of this.byMapping.get(pc & -MAPPING_SIZE)?.groups ?? []) {
      if ((group.reaches.get(pc) ?? reach) < reach) this.drop(group);
    }
  }

  /** Compiles regions at these addresses, into one module. Neighbours in the list share a group. */
  compile(entries: readonly number[]): void {
    const { used, limits } = this;
    if (used.regions + entries.length > limits.regions || used.modules >= limits.modules || used.bytes >= limits.bytes)
      this.clear();
    const groups = this.draft(entries.slice(0, limits.regions)).map(({ regions, footprint }) => {
      const firstSlot = used.regions + 1;
      const code = compileGroup(regions, firstSlot);
      used.regions += regions.length;
      used.bytes += code.body.length;
      return { code, group: { ...footprint, firstSlot, entries: regions.map(({ entry }) => entry) } };
    });
    if (groups.length === 0) return;
    used.modules++;
    const functions = instantiate(
      groups.map(({ code }) => code),
      { memory: this.bus.memory.wasm, hostFunctions: this.ports.hostFunctions },
    );
    groups.forEach(({ group }, index) => this.add(group, functions[index]));
  }

  private draft(entries: readonly number[]): Draft[] {
    const drafts: Draft[] = [];
    let size = Infinity;
    for (const entry of entries.filter((pc) => this.reaches(pc) && !this.has(pc))) {
      if (size >= GROUP_INSTRUCTIONS) {
        drafts.push({ regions: [], footprint: emptyFootprint() });
        size = 0;
      }
      const { regions, footprint } = drafts[drafts.length - 1];
      const startsRegion = (pc: number): boolean => this.has(pc) || entries.includes(pc);
      const region = discoverRegion(entry, new CodeReader(entry, footprint, this.ports, startsRegion));
      if (region.size > 0) regions.push(region);
      size += region.size;
    }
    return drafts.filter(({ regions }) => regions.length > 0);
  }

  private add(group: Group, compiled: unknown): void {
    group.entries.forEach((entry, index) => {
      this.slots[entry - CODE_START] = group.firstSlot + index;
      this.table.set(group.firstSlot + index, compiled);
    });
    for (const page of group.spans.keys()) {
      this.byPage.set(page, (this.byPage.get(page) ?? new Set()).add(group));
      this.bus.watch(page, true);
    }
    for (const [address, offset] of group.mappings) {
      this.byMapping.set(address, { offset, groups: (this.byMapping.get(address)?.groups ?? new Set()).add(group) });
    }
  }

  private drop(group: Group): void {
    group.entries.forEach((entry, index) => {
      this.slots[entry - CODE_START] = 0;
      this.table.set(group.firstSlot + index, null);
      this.ports.onDropped(entry);
    });
    for (const page of group.spans.keys()) {
      const groups = this.byPage.get(page);
      groups?.delete(group);
      if (groups?.size !== 0) continue;
      this.byPage.delete(page);
      this.bus.watch(page, false);
    }
    for (const address of group.mappings.keys()) {
      const groups = this.byMapping.get(address)?.groups;
      groups?.delete(group);
      if (groups?.size === 0) this.byMapping.delete(address);
    }
  }

  private clear(): void {
    for (const groups of this.byPage.values()) groups.forEach((group) => this.drop(group));
    Object.assign(this.used, { regions: 0, modules: 0, bytes: 0 });
  }

  private dropOverlapping(offset: number, length: number): void {
    const end = offset + length;
    for (let page = offset >> WATCH_BITS; page << WATCH_BITS < end; page++) {
      for (const group of this.byPage.get(page) ?? []) {
        const [first, last] = group.spans.get(page) as [number, number];
        if (first < end && last >= offset) this.drop(group);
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
    for (const [address, { offset, groups }] of this.byMapping) {
      if (address < end && this.bus.locate(address, 'fetch') !== offset) groups.forEach((group) => this.drop(group));
    }
  }
}
