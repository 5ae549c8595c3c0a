export interface Addressed {
  readonly address: number;
}

export const byAddress = (a: Addressed, b: Addressed): number => a.address - b.address;

/** The index of the last item at or below `address` in a sorted list, or -1. */
export function lastAtOrBelow(items: readonly Addressed[], address: number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (items[middle].address <= address) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
