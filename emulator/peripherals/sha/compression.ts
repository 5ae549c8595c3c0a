import { _SHA1 } from '@noble/hashes/legacy.js';
import { _SHA224, _SHA256, _SHA384, _SHA512, _SHA512_224, _SHA512_256 } from '@noble/hashes/sha2.js';
import { SHA_REGISTERS } from '../../chip/registers/sha';

/** The library keeps a hash's block function and its state words protected; the accelerator exposes just those. */
interface Internals {
  readonly blockLen: number;
  get(): Iterable<number>;
  process(block: DataView, offset: number): void;
  /** The state of a SHA-2 hash. */
  readonly S?: Int32Array;
  /** The setter of SHA-1. */
  set?(...words: number[]): void;
}

/** One hash's block function, on state words in the standard's order. */
export class Compression {
  readonly initial: readonly number[];
  readonly blockSize: number;
  private readonly hash: Internals;

  constructor(
    hash: object,
    /** Accelerator clock cycles for a block: its number of rounds. */
    readonly cycles: number,
  ) {
    this.hash = hash as Internals;
    this.initial = [...this.hash.get()];
    this.blockSize = this.hash.blockLen;
  }

  apply(state: readonly number[], block: DataView): number[] {
    const words = state.slice(0, this.initial.length);
    if (this.hash.S) this.hash.S.set(words);
    else this.hash.set?.(...words);
    this.hash.process(block, 0);
    return [...this.hash.get()];
  }
}

/** In the order of the MODE register. SHA-512/t has SHA-512's function, and works out its own initial value. */
export const COMPRESSIONS = [
  new Compression(new _SHA1(), 80),
  new Compression(new _SHA224(), 64),
  new Compression(new _SHA256(), 64),
  new Compression(new _SHA384(), 80),
  new Compression(new _SHA512(), 80),
  new Compression(new _SHA512_224(), 80),
  new Compression(new _SHA512_256(), 80),
  new Compression(new _SHA512(), 80),
];

export const SHA256 = COMPRESSIONS[SHA_REGISTERS.MODE.fields.MODE.values.SHA256];

/** The standard's words are big-endian, and the registers' little-endian. */
export const swapBytes = (word: number): number =>
  (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);
