import { CACHE_BUSES, MMU_ENTRIES_PER_BUS, MMU_PAGE_SIZE, mmuIndexOf, sizeOf } from '../chip/memory-map';
import type { Simulation } from '../core/simulation';
import type { DecryptedFlash } from './decrypted-flash';
import type { HostMemory } from './host-memory';
import { NOT_MEMORY, type Tlb } from './tlb';

export type Access = 'read' | 'write' | 'fetch';
export type PageTarget = 'flash' | 'psram' | 'invalid';

export const ICACHE_BUSES = 3;
/** A bit for each bus of a cache. */
export const ONE_CACHE = (1 << ICACHE_BUSES) - 1;

export interface CacheFault {
  readonly kind: 'fused-off' | 'bus-closed' | 'unmapped' | 'store-through-icache' | 'store-to-flash';
  readonly address: number;
  /** An index into CACHE_BUSES. */
  readonly bus: number;
}

const busOf = (index: number): number => Math.floor(index / MMU_ENTRIES_PER_BUS);

/** Translates the cache windows to flash and PSRAM. */
export class Mmu {
  onFault: (fault: CacheFault) => void = () => {};
  private readonly state;

  constructor(
    sim: Simulation,
    private readonly memory: HostMemory,
    private readonly tlb: Tlb,
    private readonly decryptedFlash: DecryptedFlash,
  ) {
    const pages = new Int32Array(CACHE_BUSES.length * MMU_ENTRIES_PER_BUS).fill(NOT_MEMORY);
    this.state = sim.keep({ pages, openBuses: 0, fusedBuses: 0 });
  }

  map(index: number, target: PageTarget, page: number): void {
    const chip = target === 'invalid' ? undefined : this.memory[target];
    // A chip ignores the address bits that it does not have.
    const offset = chip && sizeOf(chip) > 0 ? chip.start + ((page * MMU_PAGE_SIZE) % sizeOf(chip)) : NOT_MEMORY;
    if (offset === this.state.pages[index]) return;
    this.state.pages[index] = offset;
    this.tlb.flush();
  }

  /** A bit for each of CACHE_BUSES whose cache is on and which is not masked. */
  setOpenBuses(buses: number): void {
    if (buses === this.state.openBuses) return;
    this.state.openBuses = buses;
    this.tlb.flush();
  }

  /** The caches that eFuses disable. */
  fuseOff(icache: boolean, dcache: boolean): void {
    const buses = (icache ? ONE_CACHE : 0) | (dcache ? ONE_CACHE << ICACHE_BUSES : 0);
    if (buses === this.state.fusedBuses) return;
    this.state.fusedBuses = buses;
    this.tlb.flush();
  }

  /** Where a window address is mapped, whether or not its cache is on. */
  translate(address: number): number {
    const page = this.state.pages[mmuIndexOf(address)];
    return page === NOT_MEMORY ? NOT_MEMORY : this.decryptedFlash.locate(page + (address % MMU_PAGE_SIZE));
  }

  locate(address: number, access: Access): number {
    return this.obstacle(address, access) ? NOT_MEMORY : this.translate(address);
  }

  /** For an access that `locate` refused. */
  fault(address: number, access: Access): void {
    const kind = this.obstacle(address, access);
    if (kind) this.onFault({ kind, address, bus: busOf(mmuIndexOf(address)) });
  }

  isOpen(address: number): boolean {
    return (((this.state.openBuses & ~this.state.fusedBuses) >> busOf(mmuIndexOf(address))) & 1) !== 0;
  }

  private obstacle(address: number, access: Access): CacheFault['kind'] | undefined {
    const index = mmuIndexOf(address);
    const page = this.state.pages[index];
    if (!this.isOpen(address)) return (this.state.fusedBuses >> busOf(index)) & 1 ? 'fused-off' : 'bus-closed';
    if (page === NOT_MEMORY) return 'unmapped';
    if (access !== 'write') return undefined;
    if (busOf(index) < ICACHE_BUSES) return 'store-through-icache';
    return page < this.memory.psram.start ? 'store-to-flash' : undefined;
  }
}
