import type { WordCell } from '../../core/register-view';

// These shift instead of using a DataView, which would move each small array off the heap.

/** A run of registers as the bytes that they would be in memory. */
export function bytesIn(registers: readonly WordCell[]): Uint8Array {
  const bytes = new Uint8Array(registers.length * 4);
  registers.forEach(({ word }, index) => setWord(bytes, index, word));
  return bytes;
}

export function putBytes(registers: readonly WordCell[], bytes: Uint8Array): void {
  for (let index = 0; index < bytes.length / 4; index++) registers[index].word = wordAt(bytes, index);
}

export const wordAt = (bytes: Uint8Array, index: number): number =>
  bytes[index * 4] | (bytes[index * 4 + 1] << 8) | (bytes[index * 4 + 2] << 16) | (bytes[index * 4 + 3] << 24);

export function setWord(bytes: Uint8Array, index: number, word: number): void {
  for (let byte = 0; byte < 4; byte++) bytes[index * 4 + byte] = word >>> (byte * 8);
}

/** The write handler of a run of write-only registers, which keeps what they are given in `bytes`. */
export const collectInto =
  (bytes: Uint8Array) =>
  ({ index, value }: { index: number; value: number }): void =>
    setWord(bytes, index, value);

export const xor = (a: Uint8Array, b: Uint8Array): Uint8Array => a.map((byte, index) => byte ^ b[index]);

export const areEqual = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, index) => byte === b[index]);
