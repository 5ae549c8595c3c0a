export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const alignUp = (value: number, alignment: number): number => Math.ceil(value / alignment) * alignment;

export function wordBytes(words: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(words.length * 4);
  words.forEach((word, index) => viewOf(bytes).setUint32(index * 4, word, true));
  return bytes;
}

export function startsWith(bytes: Uint8Array, prefix: readonly number[], offset = 0): boolean {
  return prefix.every((byte, index) => bytes[offset + index] === byte);
}

const utf8 = new TextDecoder();

/** The text from `offset` up to a NUL or the end. */
export function stringAt(bytes: Uint8Array, offset: number): string {
  const end = bytes.indexOf(0, offset);
  return utf8.decode(bytes.subarray(offset, end < 0 ? bytes.length : end));
}

/** Bytes and where they go. */
export interface Segment {
  readonly address: number;
  readonly data: Uint8Array;
}

export const endOf = ({ address, data }: Segment): number => address + data.length;

/** One segment that covers all of these, with `filler` in the gaps. */
export function joinSegments(segments: readonly Segment[], filler: number): Segment {
  const end = segments.reduce((highest, segment) => Math.max(highest, endOf(segment)), 0);
  const address = segments.reduce((lowest, segment) => Math.min(lowest, segment.address), end);
  const data = new Uint8Array(end - address).fill(filler);
  for (const segment of segments) data.set(segment.data, segment.address - address);
  return { address, data };
}
