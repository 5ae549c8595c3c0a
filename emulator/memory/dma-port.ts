import { contains, DRAM, EXTERNAL_DATA } from '../chip/memory-map';
import { hex } from '../core/format';
import type { Simulation } from '../core/simulation';
import { internalOffset, NOT_MEMORY, type Bus } from './bus';
import type { Watchpoints } from './watchpoints';

/** Memory as DMA engines see it: internal SRAM by its data addresses, and PSRAM behind the DCache's back. */
export class DmaPort {
  private readonly state;

  constructor(
    private readonly sim: Simulation,
    private readonly bus: Bus,
    private readonly watchpoints?: Watchpoints,
  ) {
    this.state = sim.keep({ externalAllowed: true });
  }

  allowExternal(allowed: boolean): void {
    this.state.externalAllowed = allowed;
  }

  /** Undefined if any byte is out of DMA's reach. */
  read(address: number, length: number): Uint8Array | undefined {
    const { memory, dataCache } = this.bus;
    this.watchpoints?.notice(address, length, 'read', 'dma');
    const start = this.internalStart(address, length);
    if (start !== NOT_MEMORY) return memory.bytes.slice(start, start + length);
    const offsets = this.offsetsOf(address, length);
    if (!offsets) return undefined;
    const data = Uint8Array.from(offsets, (offset) => dataCache.readChip(offset));
    if (offsets.some((offset, index) => memory.bytes[offset] !== data[index])) {
      this.sim.findings.report({
        id: 'dma-cache-incoherent',
        place: 'PSRAM',
        cause: `DMA read PSRAM at ${hex(address)} while the DCache held different data for it.`,
        fix: 'Write the range back from the cache (esp_cache_msync) before starting the transfer.',
      });
    }
    return data;
  }

  /** False, with nothing written, if any byte is out of DMA's reach. */
  write(address: number, data: Uint8Array): boolean {
    this.watchpoints?.notice(address, data.length, 'write', 'dma');
    const start = this.internalStart(address, data.length);
    if (start !== NOT_MEMORY) {
      this.bus.memory.copyIn(start, data);
      return true;
    }
    const offsets = this.offsetsOf(address, data.length);
    offsets?.forEach((offset, index) => this.bus.dataCache.writeChip(offset, data[index]));
    return offsets !== undefined;
  }

  /** The host offset of a range that lies wholly in reachable SRAM. */
  private internalStart(start: number, length: number): number {
    const end = start + length;
    const isInternal = length > 0 && contains(DRAM, start) && end <= DRAM.end;
    return isInternal && this.bus.isAllReachable({ start, end }) ? internalOffset(start) : NOT_MEMORY;
  }

  private offsetsOf(address: number, length: number): number[] | undefined {
    const offsets = Array.from({ length }, (_, index) => this.offsetOf(address + index));
    return offsets.includes(NOT_MEMORY) ? undefined : offsets;
  }

  private offsetOf(address: number): number {
    if (contains(DRAM, address)) return this.bus.locateInternal(address, 'read');
    if (!this.state.externalAllowed || !contains(EXTERNAL_DATA, address)) return NOT_MEMORY;
    const offset = this.bus.mmu.translate(address);
    return contains(this.bus.memory.psram, offset) ? offset : NOT_MEMORY;
  }
}
