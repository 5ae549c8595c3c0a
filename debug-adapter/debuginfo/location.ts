import type { DebugInput } from '../../emulator/debug-inputs';

/** A word that is not memory: a register of the CPU, of a frame or of a peripheral. */
export interface RegisterLocation {
  readonly kind: 'register';
  /** Unsigned. Undefined if the frame has not kept it. */
  read(): number | undefined;
  /** The input that gives the bits of `mask` those of `word`. Undefined if it cannot be changed. */
  edit?(word: number, mask: number): DebugInput | undefined;
}

export interface Piece {
  readonly location: Location;
  readonly bitOffset: number;
  readonly bitSize: number;
}

/** Where a value is. */
export type Location =
  | { readonly kind: 'memory'; readonly address: number }
  | RegisterLocation
  /** Known, but stored nowhere. */
  | { readonly kind: 'value'; readonly bits: bigint }
  /** A pointer that was optimised out, to something that is still known. */
  | { readonly kind: 'pointer'; readonly target: () => Location; readonly offset: number }
  | { readonly kind: 'pieces'; readonly pieces: readonly Piece[] }
  | { readonly kind: 'absent'; readonly reason: string };

export const Reason = {
  optimisedOut: 'optimised out',
  notSetUp: 'not set up yet',
  damaged: 'damaged debug information',
  unsupported: 'location not supported',
  unknownFrame: 'frame not found',
  unknownType: 'type not known',
} as const;

export const absent = (reason: string): Location => ({ kind: 'absent', reason });
export const inMemory = (address: number): Location => ({ kind: 'memory', address: address >>> 0 });

/** A value cannot be had. The message is the reason, in a few words. */
export class Unavailable extends Error {}
