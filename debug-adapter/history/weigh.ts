/** Rough sizes in V8's heap, in bytes. */
const TYPED_ARRAY = 250;
const OBJECT = 48;
const SLOT = 12;

/** About how much memory plain data takes, apart from what it shares with the same place in `neighbour`. */
export function weigh(value: unknown, neighbour?: unknown): number {
  if (typeof value !== 'object' || value === null || value === neighbour) return 0;
  if (ArrayBuffer.isView(value)) return TYPED_ARRAY + value.byteLength;
  const other = (neighbour ?? {}) as Record<string | number, unknown>;
  let weight = OBJECT;
  if (Array.isArray(value)) {
    // Blank memory is one chunk many times over.
    for (let index = 0; index < value.length; index++)
      weight += SLOT + (index > 0 && value[index] === value[index - 1] ? 0 : weigh(value[index], other[index]));
  } else {
    for (const key in value) weight += SLOT + weigh((value as Record<string, unknown>)[key], other[key]);
  }
  return weight;
}
