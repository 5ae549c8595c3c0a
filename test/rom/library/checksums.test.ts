import assert from 'node:assert/strict';
import { createHash, createHmac, getDiffieHellman } from 'node:crypto';
import { deflateSync, gzipSync } from 'node:zlib';
import { builtinRom } from '../../support/builtin-rom';
import { SeededRandom, randomBytes } from '../../support/seeded-random';
import { LibraryBench } from './bench';

describe("The built-in ROM's checksums", () => {
  const random = new SeededRandom(1);
  let bench: LibraryBench;
  before(() => (bench = new LibraryBench(builtinRom())));
  beforeEach(() => bench.freeAll());

  it('gives the catalogued check values of CRC-32, CRC-16/X-25, CRC-8/ROHC and CRC-8/MAXIM', () => {
    assert.equal(bench.call('crc32_le', 0, '123456789', 9), 0xcbf43926);
    assert.equal(bench.call('crc16_le', bench.call('crc16_le', 0, '1234', 4), '56789', 5), 0x906e);
    // ROHC does not invert its result.
    assert.equal(bench.call('crc8_le', 0, '123456789', 9), 0xd0 ^ 0xff);
    assert.equal(bench.call('esp_crc8', '123456789', 9), 0xa1);
  });

  it("agrees with zlib's CRC-32 and Adler-32, in pieces", () => {
    for (const data of [randomBytes(random, 3001), Buffer.alloc(12000, 0xff)]) {
      const start = bench.allocate(data);
      const inPieces = (name: string, first: number) =>
        bench.call(name, bench.call(name, first, start, 13), start + 13, data.length - 13);
      for (const name of ['crc32_le', 'mz_crc32'])
        assert.equal(inPieces(name, 0), gzipSync(data).subarray(-8).readUInt32LE());
      assert.equal(inPieces('mz_adler32', 1), deflateSync(data).subarray(-4).readUInt32BE());
    }
  });

  it('computes MD5 for every length of padding', () => {
    for (let length = 0; length < 135; length++) {
      const [data, cut] = [randomBytes(random, length), random.between(0, length)];
      const [start, context, digest] = [data, 88, 16].map((content) => bench.allocate(content));
      bench.call('MD5Init', context);
      bench.call('MD5Update', context, start, cut);
      bench.call('MD5Update', context, start + cut, length - cut);
      bench.call('MD5Final', digest, context);
      assert.deepEqual(bench.bytesAt(digest, 16), createHash('md5').update(data).digest());
    }
  });

  it('computes MD5 and its HMAC over several parts', () => {
    const digest = bench.allocate(16);
    const vector = [2, bench.allocate([bench.allocate('abc'), bench.allocate('de')]), bench.allocate([3, 2]), digest];
    bench.call('md5_vector', ...vector);
    assert.deepEqual(bench.bytesAt(digest, 16), createHash('md5').update('abcde').digest());
    for (const key of [5, 64, 65].map((length) => randomBytes(random, length))) {
      bench.call('hmac_md5_vector', key, key.length, ...vector);
      assert.deepEqual(bench.bytesAt(digest, 16), createHmac('md5', key).update('abcde').digest());
      bench.call('hmac_md5', key, key.length, 'xyz', 3, digest);
      assert.deepEqual(bench.bytesAt(digest, 16), createHmac('md5', key).update('xyz').digest());
    }
  });

  it('has the Diffie-Hellman groups', () => {
    for (const number of [1, 2, 5, 14, 15, 16, 17, 18]) {
      const group = getDiffieHellman(`modp${number}`);
      for (const [part, expected] of Object.entries({ prime: group.getPrime(), generator: group.getGenerator() }))
        assert.deepEqual(bench.bytesAt(bench.addressOf(`dh_group${number}_${part}`), expected.length), expected);
    }
  });
});
