import type { AddressRange } from './lists';
import { byAddress, lastAtOrBelow } from './search';

export interface Owned<T> extends AddressRange {
  readonly owner: T;
}

/**
 * Finds which of some things has the code at an address. The one that starts last wins, because the assembler's ranges
 * stay too long when the linker shrinks its code. Of those that start together, the first wins.
 */
export class RangeMap<T> {
  /** In order, with no overlaps. */
  private readonly parts: Owned<T>[] = [];

  constructor(ranges: readonly Owned<T>[]) {
    const sorted = ranges.toReversed().sort(byAddress);
    const open: Owned<T>[] = [];
    sorted.forEach((range, index) => {
      const next = sorted.at(index + 1)?.address ?? Infinity;
      open.push(range);
      for (let { address } = range; address < next && open.length > 0;) {
        const { end, owner } = open[open.length - 1];
        if (end > address) this.parts.push({ address, end: Math.min(end, next), owner });
        if (end <= next) open.pop();
        address = Math.max(address, end);
      }
    });
  }

  at(address: number): T | undefined {
    const part: Owned<T> | undefined = this.parts[lastAtOrBelow(this.parts, address)];
    return part && address < part.end ? part.owner : undefined;
  }
}
