import { sizeOf, type Range } from '../../emulator/chip/memory-map';
import { hex } from '../../emulator/core/format';
import { alignUp } from '../../emulator/firmware/bytes';

/** What is still free of a range of addresses. */
export class Space {
  private gaps: Range[];

  constructor(private readonly whole: Range) {
    this.gaps = [whole];
  }

  get freeBytes(): number {
    return this.gaps.reduce((total, gap) => total + sizeOf(gap), 0);
  }

  get largestGap(): number {
    return Math.max(0, ...this.gaps.map(sizeOf));
  }

  isFree(address: number, size: number): boolean {
    return this.gaps.some(({ start, end }) => start <= address && address + size <= end);
  }

  take(address: number, size: number, what: string): number {
    if (!this.isFree(address, size)) throw new Error(`${what} does not fit at ${hex(address)}.`);
    this.gaps = this.gaps.flatMap((gap) => {
      if (address < gap.start || address >= gap.end) return [gap];
      const parts = [
        { ...gap, end: address },
        { ...gap, start: address + size },
      ];
      return parts.filter((part) => sizeOf(part) > 0);
    });
    return address;
  }

  /** Takes the smallest gap that will do, and of equals the highest, which leaves low ones for literals. */
  allocate(size: number, alignment: number, what: string, within = this.whole): number {
    let best: { address: number; room: number } | undefined;
    for (const { start, end } of this.gaps) {
      const address = alignUp(Math.max(start, within.start), alignment);
      const fits = address + size <= Math.min(end, within.end);
      if (fits && end - start <= (best?.room ?? Infinity)) best = { address, room: end - start };
    }
    if (!best) throw new Error(`No gap is left for the ${size} bytes of ${what}. Make it smaller, or split it.`);
    return this.take(best.address, size, what);
  }
}
