export interface Addressed {
  readonly address: number;
}

export const byAddress = (a: Addressed, b: Addressed): number => a.address - b.address;

/** The index of the last item that passes, in a list where all that pass come first. -1 if none does. */
export function lastPassing<T>(items: readonly T[], passes: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** In a list that is sorted by address. */
export const lastAtOrBelow = (items: readonly Addressed[], address: number): number =>
  lastPassing(items, (item) => item.address <= address);
