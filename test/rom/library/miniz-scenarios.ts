// The two ROMs read ahead by different amounts and deflate to different bytes, so these give only what must agree.
import { constants, deflateRawSync, deflateSync, inflateRawSync, inflateSync } from 'node:zlib';
import { Deflate, deflate, Flush, Inflate, inflate, Inflated, INPUT, OUTPUT, sampleData, STATE } from './miniz';
import type { Scenario } from './scenarios';

const STRATEGIES = [constants.Z_DEFAULT_STRATEGY, constants.Z_FIXED, constants.Z_HUFFMAN_ONLY, constants.Z_RLE];

export const MINIZ_SCENARIOS: Record<string, Scenario> = {
  inflating({ bench }, random) {
    const data = sampleData(random, random.pick([0, 5, 300, 3000]));
    const flags = random.pick([0, Inflate.zlib, Inflate.adler]);
    const options = { level: random.pick([0, 1, 9]), strategy: random.pick(STRATEGIES), windowBits: 9, memLevel: 1 };
    const stream = (flags === Inflate.zlib ? deflateSync : deflateRawSync)(data, options);
    const window = random.pick([undefined, 512, 1000, 32768]);
    const { status, ...result } = inflate(bench, stream, flags, () => random.pick([1, 30, 900]), window);
    return status === Inflated.done ? { isRight: result.data.equals(data), adler: result.adler } : status;
  },

  'inflating a damaged stream'({ bench }, random) {
    const stream = deflateSync(sampleData(random, 400), { level: random.pick([0, 6, 6]) });
    const at = random.between(0, stream.length - 1);
    if (random.between(0, 3)) stream[at] ^= 1 << random.between(0, 7);
    const size = random.pick([stream.length, stream.length, at]);
    return bench.callSigned('tinfl_decompress_mem_to_mem', OUTPUT, 1000, stream, size, Inflate.zlib);
  },

  'deflating, and inflating that'({ bench }, random) {
    const data = sampleData(random, random.pick([0, 5, 300, 3000]));
    const flags = random.pick([0, 1, 128]) | random.pick(Object.values(Deflate)) | random.pick([0, Deflate.zlib]);
    const stream = deflate(bench, data, flags, () => random.pick([9, 900]));
    const adler = bench.call('tdefl_get_adler32', STATE);
    const isWrapped = (flags & Deflate.zlib) !== 0;
    const results = [
      (isWrapped ? inflateSync : inflateRawSync)(stream),
      inflate(bench, stream, Number(isWrapped), () => 900).data,
    ];
    return { adler, areRight: results.map((result) => result.equals(data)) };
  },

  'misusing the compressor'({ bench }, random) {
    bench.call('tdefl_init', STATE, 0, 0, 1);
    return [0, 1, 2].map(() => {
      const sizes = OUTPUT - 8;
      bench.poke(sizes, [random.pick([0, 9]), 100]);
      const args = [INPUT, sizes, OUTPUT, sizes + 4].map((pointer, index) =>
        index === 3 || random.between(0, 5) ? pointer : 0,
      );
      const status = bench.callSigned('tdefl_compress', STATE, ...args, random.pick(Object.values(Flush)));
      return [status, bench.wordAt(sizes), bench.callSigned('tdefl_get_prev_return_status', STATE)];
    });
  },

  'the routines that would need a heap'({ bench }, random) {
    const name = random.pick([
      ...['tinfl_decompress_mem_to_callback', 'tdefl_compress_mem_to_output', 'tdefl_compress_mem_to_mem'],
      ...['tdefl_write_image_to_png_file_in_memory', 'tdefl_write_image_to_png_file_in_memory_ex'],
      ...['tinfl_decompress_mem_to_heap', 'tdefl_compress_mem_to_heap'],
    ]);
    const [stream, size] = [deflateRawSync('some text'), bench.allocate([7])];
    return [name, bench.call(name, stream, stream.length, size, 0, size, 0), bench.wordAt(size)];
  },
};
