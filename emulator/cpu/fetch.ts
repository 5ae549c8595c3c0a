import { NOT_MEMORY, type Bus } from '../memory/bus';
import { PAGE_SIZE } from '../memory/tlb';
import type { CycleCounter } from './cycle-counter';
import { Cause, Trap } from './exceptions';
import { instructionLength } from './instruction-length';
import type { RegionProtection } from './region-protection';

const NO_PAGE = 1;

/** Reads instructions straight from memory, so the interpreter never runs stale code. */
export class FetchUnit {
  private page = NO_PAGE;
  private hostDelta = 0;

  constructor(
    private readonly bus: Bus,
    private readonly protection: RegionProtection,
    private readonly counter: CycleCounter,
  ) {
    bus.tlb.onFlush(() => (this.page = NO_PAGE));
  }

  /** The instruction at `pc` in the low bytes; what lies above it is unspecified. */
  fetch(pc: number): number {
    if ((pc & -PAGE_SIZE) === this.page && (pc & (PAGE_SIZE - 1)) <= PAGE_SIZE - 4) {
      return this.bus.memory.read((pc + this.hostDelta) | 0, 4);
    }
    const first = this.fetchByte(pc);
    const narrow = first | (this.fetchByte(pc + 1) << 8);
    return instructionLength(first) === 2 ? narrow : narrow | (this.fetchByte(pc + 2) << 16);
  }

  private fetchByte(wrapped: number): number {
    if ((wrapped & -PAGE_SIZE) === this.page) return this.bus.memory.bytes[(wrapped + this.hostDelta) | 0];
    const address = wrapped >>> 0;
    if (!this.protection.allows('instruction', address)) throw new Trap(Cause.InstFetchProhibited, address);
    const offset = this.bus.locate(address, 'fetch');
    if (offset === NOT_MEMORY) {
      // Failing is slow, so each time counts as a turn of the run.
      this.counter.endSlice();
      this.counter.sync();
      if (this.bus.failFetch(address)) return 0;
      const isData = this.bus.locate(address, 'read') !== NOT_MEMORY;
      throw new Trap(isData ? Cause.InstructionFetchError : Cause.InstrPIFAddrError, address);
    }
    // Memory protection can split a page.
    if (this.bus.permissions.allows(address - (address % PAGE_SIZE), 'fetch', PAGE_SIZE)) {
      this.page = address & -PAGE_SIZE;
      this.hostDelta = (offset - address) | 0;
    }
    return this.bus.memory.bytes[offset];
  }
}
