import { NOT_MEMORY, type Bus } from '../memory/bus';
import { PAGE_BITS, PAGE_SIZE } from '../memory/tlb';
import type { CycleCounter } from './cycle-counter';
import { Cause, Trap } from './exceptions';
import { instructionLength } from './instruction-length';
import type { RegionProtection } from './region-protection';

const NO_PAGE = 1;
const REMEMBERED_PAGES = 256;

const slotOf = (pc: number): number => (pc >> PAGE_BITS) & (REMEMBERED_PAGES - 1);

/** Reads instructions straight from memory, so the interpreter never runs stale code. */
export class FetchUnit {
  /** Pages that may be run, and what turns an address in each into a host offset. */
  private readonly pages = new Int32Array(REMEMBERED_PAGES).fill(NO_PAGE);
  private readonly hostDeltas = new Int32Array(REMEMBERED_PAGES);

  constructor(
    private readonly bus: Bus,
    private readonly protection: RegionProtection,
    private readonly counter: CycleCounter,
  ) {
    bus.tlb.onFlush(() => this.pages.fill(NO_PAGE));
  }

  /** The instruction at `pc` in the low bytes; what lies above it is unspecified. */
  fetch(pc: number): number {
    if (this.isAtHand(pc)) return this.bus.memory.read((pc + this.hostDeltas[slotOf(pc)]) | 0, 4);
    const first = this.fetchByte(pc);
    const narrow = first | (this.fetchByte(pc + 1) << 8);
    return instructionLength(first) === 2 ? narrow : narrow | (this.fetchByte(pc + 2) << 16);
  }

  /** Whether a fetch will succeed, with no effects. */
  reaches(pc: number): boolean {
    return this.isAtHand(pc) || [pc, pc + 2].every((address) => this.bus.locate(address >>> 0, 'fetch') !== NOT_MEMORY);
  }

  private isAtHand(pc: number): boolean {
    return (pc & -PAGE_SIZE) === this.pages[slotOf(pc)] && (pc & (PAGE_SIZE - 1)) <= PAGE_SIZE - 4;
  }

  private fetchByte(wrapped: number): number {
    const slot = slotOf(wrapped);
    if ((wrapped & -PAGE_SIZE) === this.pages[slot])
      return this.bus.memory.bytes[(wrapped + this.hostDeltas[slot]) | 0];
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
      this.pages[slot] = address & -PAGE_SIZE;
      this.hostDeltas[slot] = (offset - address) | 0;
    }
    return this.bus.memory.bytes[offset];
  }
}
