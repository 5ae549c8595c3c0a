import assert from 'node:assert/strict';
import { constants, deflateRawSync, deflateSync, inflateRawSync, inflateSync } from 'node:zlib';
import { builtinRom } from '../../support/builtin-rom';
import { SeededRandom, randomBytes } from '../../support/seeded-random';
import { LibraryBench } from './bench';
import * as miniz from './miniz';

const { Deflate, deflate, deflatePart, Flush, Inflate, inflate, Inflated, INPUT, OUTPUT, sampleData, STATE } = miniz;

describe("The built-in ROM's miniz", () => {
  let bench: LibraryBench;
  let random: SeededRandom;
  before(() => (bench = new LibraryBench(builtinRom())));
  beforeEach(() => (random = new SeededRandom(1)));
  const anyStep = () => random.pick([1, 7, 300, 5000]);

  it('inflates stored, fixed and dynamic blocks through a window, and stops at the end of the stream', () => {
    const data = sampleData(random, 80000);
    for (const options of [{ level: 0 }, { strategy: constants.Z_FIXED }, { level: 9, memLevel: 4 }]) {
      const stream = deflateSync(data, options);
      const result = inflate(bench, Buffer.concat([stream, Buffer.alloc(40, 1)]), Inflate.zlib, anyStep, 32768);
      const adler = stream.subarray(-4).readUInt32BE();
      assert.deepEqual(result, { status: Inflated.done, consumed: stream.length, data, adler });
    }
  });

  it('inflates a byte at a time, within the structure that the header declares', () => {
    const data = sampleData(random, 1200);
    bench.write(STATE + miniz.DECOMPRESSOR_SIZE, 0x600d);
    assert.deepEqual(inflate(bench, deflateRawSync(data), 0, () => 1).data, data);
    assert.equal(bench.read(STATE + miniz.DECOMPRESSOR_SIZE), 0x600d);
  });

  it('inflates from memory to memory only if the output fits', () => {
    const data = sampleData(random, 900);
    const stream = deflateSync(data);
    const run = (room: number) =>
      bench.callSigned('tinfl_decompress_mem_to_mem', OUTPUT, room, stream, stream.length, 1);
    assert.deepEqual([run(899), run(900), bench.bytesAt(OUTPUT, 900)], [-1, 900, data]);
  });

  it('rejects every damaged stream that zlib rejects', () => {
    const stream = deflateSync(sampleData(random, 1500));
    for (let count = 0; count < 60; count++) {
      const damaged = Buffer.from(stream);
      damaged[random.between(0, random.pick([40, stream.length - 1]))] ^= random.between(1, 255);
      assert.throws(() => inflateSync(damaged));
      assert.notEqual(inflate(bench, damaged, Inflate.zlib, () => 5000).status, Inflated.done);
    }
    stream[stream.length - 1]++;
    assert.equal(inflate(bench, stream, Inflate.zlib, anyStep).status, Inflated.adlerMismatch);
    assert.equal(inflate(bench, stream, Inflate.zlib, anyStep, 1000).status, Inflated.badParameter);
    assert.equal(inflate(bench, stream, Inflate.zlib, anyStep, 1024).status, Inflated.failed);
  });

  it('deflates nearly as well as zlib, within the structure that the header declares', () => {
    const data = sampleData(random, 100000);
    bench.write(STATE + miniz.COMPRESSOR_SIZE, 0x600d);
    const stream = deflate(bench, data, Deflate.zlib | 128, anyStep);
    assert.deepEqual(inflateSync(stream), data);
    assert.ok(stream.length < 1.05 * deflateSync(data).length);
    assert.equal(bench.call('tdefl_get_adler32', STATE), stream.subarray(-4).readUInt32BE());
    assert.equal(bench.read(STATE + miniz.COMPRESSOR_SIZE), 0x600d);
  });

  it('deflates with each of the flags, and stores what would grow', () => {
    const data = sampleData(random, 4000);
    const { greedy, runs, filter, fixed, stored } = Deflate;
    for (const flags of [0, ...[greedy, runs, filter, fixed, stored].map((flag) => flag | 6)]) {
      for (const length of [0, 1, data.length])
        assert.deepEqual(inflateRawSync(deflate(bench, data.subarray(0, length), flags)), data.subarray(0, length));
    }
    assert.equal(deflate(bench, data, fixed | 6)[0] & 6, 2);
    assert.equal(deflate(bench, data, stored | 6).length, data.length + 5);
    assert.equal(deflate(bench, randomBytes(random, 3000), 6).length, 3005);
  });

  it('keeps codes within 15 bits where Huffman would not', () => {
    const counts = [1, 2];
    while (counts.length < 18) counts.push(counts.at(-1)! + counts.at(-2)!);
    const data = Buffer.concat(counts.map((count, byte) => Buffer.alloc(count, byte)));
    const stream = deflate(bench, data, 0);
    assert.deepEqual([inflateRawSync(stream), inflate(bench, stream, 0, anyStep).data], [data, data]);
  });

  it('makes all input decodable at a flush, and starts afresh after a full one', () => {
    const data = sampleData(random, 700);
    bench.call('tdefl_init', STATE, 0, 0, 128);
    const parts = [Flush.sync, Flush.full, Flush.finish].map((flush) => deflatePart(bench, data, flush, anyStep));
    assert.deepEqual(inflateRawSync(parts[0], { finishFlush: constants.Z_SYNC_FLUSH }), data);
    assert.ok(parts[1].length < 30);
    assert.deepEqual(inflateRawSync(parts[2]), data);
    assert.deepEqual(inflateRawSync(Buffer.concat(parts)), Buffer.concat([data, data, data]));
  });

  it('deflates to a callback, and reports its failure', () => {
    const data = sampleData(random, 2000);
    const pieces: Buffer[] = [];
    const put = bench.callback((start, size, answer) => (pieces.push(bench.bytesAt(start, size)), answer));
    bench.poke(INPUT, data);
    const run = (answer: number) => {
      bench.call('tdefl_init', STATE, put, answer, 128);
      return bench.callSigned('tdefl_compress_buffer', STATE, INPUT, data.length, Flush.finish);
    };
    assert.deepEqual([run(1), inflateRawSync(Buffer.concat(pieces))], [1, data]);
    assert.deepEqual([run(0), bench.callSigned('tdefl_get_prev_return_status', STATE)], [-1, -1]);
  });
});
