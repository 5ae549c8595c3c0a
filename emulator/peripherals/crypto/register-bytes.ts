import type { WordCell } from '../../core/register-view';
import { viewOf, wordBytes } from '../../firmware/bytes';

/** A run of registers as the bytes that they would be in memory. */
export const bytesIn = (registers: readonly WordCell[]): Uint8Array => wordBytes(registers.map(({ word }) => word));

export function putBytes(registers: readonly WordCell[], bytes: Uint8Array): void {
  const view = viewOf(bytes);
  for (let index = 0; index < bytes.length / 4; index++) registers[index].word = view.getUint32(index * 4, true);
}

/** The write handler of a run of write-only registers, which keeps what they are given in `bytes`. */
export const collectInto =
  (bytes: Uint8Array) =>
  ({ index, value }: { index: number; value: number }): void =>
    viewOf(bytes).setUint32(index * 4, value, true);

export const xor = (a: Uint8Array, b: Uint8Array): Uint8Array => a.map((byte, index) => byte ^ b[index]);

export const areEqual = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, index) => byte === b[index]);
