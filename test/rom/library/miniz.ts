// Drives a ROM's miniz as firmware does. Flags and statuses are those of miniz.h.
import { randomBytes, type SeededRandom } from '../../support/seeded-random';
import type { LibraryBench } from './bench';

export const Inflate = { zlib: 1, moreInput: 2, nonWrapping: 4, adler: 8 };
export const Inflated = { badParameter: -3, adlerMismatch: -2, failed: -1, done: 0, needsInput: 1, hasOutput: 2 };
export const Deflate = {
  zlib: 0x1000,
  adler: 0x2000,
  greedy: 0x4000,
  runs: 0x10000,
  filter: 0x20000,
  fixed: 0x40000,
  stored: 0x80000,
};
export const Flush = { none: 0, sync: 2, full: 3, finish: 4 };

/** Outside the bench's own heap, which the compressor fills. */
export const STATE = 0x3ffc0000;
export const INPUT = 0x3ffb4000;
export const OUTPUT = 0x3ffec000;
const SIZES = 0x3ffebff0;
export const COMPRESSOR_SIZE = 167744;
export const DECOMPRESSOR_SIZE = 10992;

/** Noise, runs, skewed letters, and repeats from near and far. */
export function sampleData(random: SeededRandom, length: number) {
  const data = Buffer.alloc(length);
  for (let at = 0; at < length;) {
    const size = Math.min(length - at, random.pick([3, 10, 40, 300, 1000]));
    const kind = random.between(0, 4);
    const distance = kind === 1 ? 1 : random.between(1, Math.min(at, 33000) + 1);
    if (kind === 0) randomBytes(random, size).copy(data, at);
    else
      for (let end = at; end < at + size; end++)
        data[end] = kind === 2 ? 97 + Math.clz32(random.word()) : data[end - distance];
    at += size;
  }
  return data;
}

/** With a window, output wraps round a buffer of that size. Without one, it is offered in steps too. */
export function inflate(bench: LibraryBench, stream: Buffer, flags: number, step: () => number, window?: number) {
  const pieces = [];
  let [consumed, produced] = [0, 0];
  bench.write(STATE, 0);
  for (;;) {
    const input = stream.subarray(consumed, consumed + step());
    const more = consumed + input.length < stream.length ? Inflate.moreInput : 0;
    const at = window ? produced % window : produced;
    bench.poke(INPUT, input);
    bench.poke(SIZES, [input.length, window ? window - at : Math.min(step(), 0xe000 - at)]);
    const allFlags = flags | more | (window ? 0 : Inflate.nonWrapping);
    const status = bench.callSigned('tinfl_decompress', STATE, INPUT, SIZES, OUTPUT, OUTPUT + at, SIZES + 4, allFlags);
    pieces.push(bench.bytesAt(OUTPUT + at, bench.wordAt(SIZES + 4)));
    consumed += bench.wordAt(SIZES);
    produced += bench.wordAt(SIZES + 4);
    // A stream that is cut off reads as zeros, which may decode for ever.
    if (status <= Inflated.done || (produced > 8000 + 300 * stream.length && !more) || (!window && produced === 0xe000))
      return { status, consumed, data: Buffer.concat(pieces), adler: bench.read(STATE + 28) };
  }
}

/** Gives the compressor one part of its input, and returns all the output that it has for it. */
export function deflatePart(bench: LibraryBench, data: Buffer, flush: number, step: () => number) {
  const pieces = [];
  for (let [consumed, offered] = [0, 0]; ;) {
    offered = Math.max(offered, consumed + step());
    const [input, room] = [data.subarray(consumed, offered), step()];
    const isLast = offered >= data.length;
    bench.poke(INPUT, input);
    bench.poke(SIZES, [input.length, room]);
    const status = bench.callSigned('tdefl_compress', STATE, INPUT, SIZES, OUTPUT, SIZES + 4, isLast ? flush : 0);
    if (status < 0) throw new Error(`tdefl_compress returned ${status}.`);
    const size = bench.wordAt(SIZES + 4);
    pieces.push(bench.bytesAt(OUTPUT, size));
    consumed += bench.wordAt(SIZES);
    if (status === 1 || (flush !== Flush.finish && consumed === data.length && size < room))
      return Buffer.concat(pieces);
  }
}

export function deflate(bench: LibraryBench, data: Buffer, flags: number, step = () => 0x4000) {
  bench.call('tdefl_init', STATE, 0, 0, flags);
  return deflatePart(bench, data, Flush.finish, step);
}
