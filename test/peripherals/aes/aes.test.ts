import assert from 'node:assert/strict';
import { createCipheriv, createDecipheriv, type CipherGCMTypes } from 'node:crypto';
import { bigEndian, CryptoBench, fromHex, littleEndian, TARGET } from '../../support/crypto-bench';
import { SeededRandom, randomBytes } from '../../support/seeded-random';

const at = (offset: number) => 0x6003a000 + offset;
const [KEY, TEXT_IN, TEXT_OUT, MODE, ENDIAN, TRIGGER, STATE] = [0, 0x20, 0x30, 0x40, 0x44, 0x48, 0x4c].map(at);
const [IV, H, J0, T0, DMA_ENABLE, BLOCK_MODE, BLOCK_NUM] = [0x50, 0x60, 0x70, 0x80, 0x90, 0x94, 0x98].map(at);
const [INC_SEL, AAD_NUM, REMAINDER, CONTINUE, INT_CLR, INT_ENA, EXIT] = [0x9c, 0xa0, 0xa4, 0xa8, 0xac, 0xb0, 0xb8].map(
  at,
);
const MODES = ['ecb', 'cbc', 'ofb', 'ctr', 'cfb8', 'cfb'];
const SOURCE = 56;

describe('AES', () => {
  let chip: CryptoBench;
  beforeEach(() => (chip = new CryptoBench()));

  function setKey(key: Buffer, decrypts: boolean) {
    chip.put(KEY, key);
    chip.write(MODE, key.length / 8 - 2 + (decrypts ? 4 : 0));
  }

  describe('in typical mode', () => {
    function run(key: Buffer, text: Buffer, decrypts = false) {
      setKey(key, decrypts);
      chip.put(TEXT_IN, text);
      chip.write(TRIGGER, 1);
      const cycles = chip.waitFor(STATE, 0, 1 / 80) * 80;
      return { result: chip.get(TEXT_OUT, 16), cycles: Math.round(cycles) };
    }

    it("gives FIPS 197's examples in the manual's number of cycles, with no interrupt", () => {
      const plain = fromHex('00112233445566778899aabbccddeeff');
      chip.write(INT_ENA, 1);
      for (const [length, cipher, encrypting, decrypting] of [
        [16, '69c4e0d86a7b0430d8cdb78070b4c55a', 11, 21],
        [24, 'dda97ca4864cdfe06eaf70a0ec0d7191', 13, 22],
        [32, '8ea2b7ca516745bfeafc49904b496089', 15, 22],
      ] as const) {
        const key = Buffer.from(Array.from({ length }, (_, n) => n));
        assert.deepEqual(run(key, plain), { result: fromHex(cipher), cycles: encrypting });
        assert.deepEqual(run(key, fromHex(cipher), true), { result: plain, cycles: decrypting });
      }
      assert.equal(chip.isAsserted(SOURCE), false);
    });

    it('orders the key and both texts as tables 65 to 68 do', () => {
      const random = new SeededRandom(1);
      /** Bit 0 clear puts a word's first byte in bits 31:24, and bit 1 clear the first word in the last register. */
      const arranged = (bytes: Buffer, bits: number) => {
        const copy = bits & 2 ? Buffer.from(bytes) : Buffer.from(bytes).reverse().swap32();
        return bits & 1 ? copy : copy.swap32();
      };
      for (let endian = 0; endian < 64; endian++) {
        for (const length of [16, 24, 32]) {
          const [key, text] = [length, 16].map((size) => randomBytes(random, size));
          chip.write(ENDIAN, endian);
          const expected = createCipheriv(`aes-${length * 8}-ecb`, key, null).update(text);
          assert.deepEqual(
            run(arranged(key, endian), arranged(text, endian >> 2)).result,
            arranged(expected, endian >> 4),
          );
        }
      }
    });
  });

  describe('over DMA', () => {
    function start(mode: string, key: Buffer, text: Buffer, decrypts = false, pieces: number[] = []) {
      const blocks = Math.ceil(text.length / 16);
      chip.send(text, pieces[0]);
      chip.receive(blocks * 16, pieces[1]);
      setKey(key, decrypts);
      chip.write(DMA_ENABLE, 1);
      chip.write(BLOCK_MODE, MODES.indexOf(mode));
      chip.write(BLOCK_NUM, blocks);
      chip.write(TRIGGER, 1);
    }
    function finish(length: number) {
      chip.waitFor(STATE, 2, 5);
      chip.advance(1);
      chip.write(EXIT, 0);
      return chip.get(TARGET, length);
    }
    const run: (...parameters: Parameters<typeof start>) => Buffer = (...parameters) => {
      start(...parameters);
      return finish(parameters[2].length);
    };

    const KEYS = [
      '2b7e151628aed2a6abf7158809cf4f3c',
      '8e73b0f7da0e6452c810f32b809079e562f8ead2522c6b7b',
      '603deb1015ca71be2b73aef0857d77811f352c073b6108d72d9810a30914dff4',
    ].map(fromHex);
    const PLAIN = fromHex('6bc1bee22e409f96e93d7e117393172a ae2d8a571e03ac9c9eb76fac45af8e51');
    /** SP 800-38A, appendix F: the first two blocks, or all 18 bytes of CFB8, for each key. */
    const EXAMPLES = {
      ecb: [
        '3ad77bb40d7a3660a89ecaf32466ef97 f5d3d58503b9699de785895a96fdbaaf',
        'bd334f1d6e45f25ff712a214571fa5cc 974104846d0ad3ad7734ecb3ecee4eef',
        'f3eed1bdb5d2a03c064b5a7e3db181f8 591ccb10d410ed26dc5ba74a31362870',
      ],
      cbc: [
        '7649abac8119b246cee98e9b12e9197d 5086cb9b507219ee95db113a917678b2',
        '4f021db243bc633d7178183a9fa071e8 b4d9ada9ad7dedf4e5e738763f69145a',
        'f58c4c04d6e5f1ba779eabfb5f7bfbd6 9cfc4e967edb808d679f777bc6702c7d',
      ],
      ofb: [
        '3b3fd92eb72dad20333449f8e83cfb4a 7789508d16918f03f53c52dac54ed825',
        'cdc80d6fddf18cab34c25909c99a4174 fcc28b8d4c63837c09e81700c1100401',
        'dc7e84bfda79164b7ecd8486985d3860 4febdc6740d20b3ac88f6ad82a4fb08d',
      ],
      ctr: [
        '874d6191b620e3261bef6864990db6ce 9806f66b7970fdff8617187bb9fffdff',
        '1abc932417521ca24f2b0459fe7e6e0b 090339ec0aa6faefd5ccc2c6f4ce8e94',
        '601ec313775789a5b7a7f504bbf3d228 f443e3ca4d62b59aca84e990cacaf5c5',
      ],
      cfb8: [
        '3b79424c9c0dd436bace9e0ed4586a4f32b9',
        'cda2521ef0a905ca44cd057cbf0d47a0678a',
        'dc1f1a8520a64db55fcc8ac554844e889700',
      ],
      cfb: [
        '3b3fd92eb72dad20333449f8e83cfb4a c8a64537a0b3a93fcde3cdad9f1ce58b',
        'cdc80d6fddf18cab34c25909c99a4174 67ce7f7f81173621961a2b70171d3d7a',
        'dc7e84bfda79164b7ecd8486985d3860 39ffed143b28b1c832113c6331e5407b',
      ],
    };

    for (const [mode, examples] of Object.entries(EXAMPLES)) {
      it(`gives SP 800-38A's examples of ${mode}`, () => {
        const iv = fromHex(mode === 'ctr' ? 'f0f1f2f3f4f5f6f7f8f9fafbfcfdfeff' : '000102030405060708090a0b0c0d0e0f');
        examples.map(fromHex).forEach((cipher, n) => {
          const plain = PLAIN.subarray(0, cipher.length);
          chip.put(IV, iv);
          assert.deepEqual(run(mode, KEYS[n], plain), cipher);
          chip.put(IV, iv);
          assert.deepEqual(run(mode, KEYS[n], cipher, true), plain);
        });
      });

      it(`agrees with OpenSSL on ${mode}, going on from the IV that it leaves`, () => {
        const random = new SeededRandom(2);
        chip.write(INC_SEL, 1);
        for (let round = 0; round < 24; round++) {
          const [key, iv] = [16 + 8 * (round % 3), 16].map((size) => randomBytes(random, size));
          const decrypts = round % 2 === 1;
          const oracle = (decrypts ? createDecipheriv : createCipheriv)(
            `aes-${key.length * 8}-${mode}`,
            key,
            mode === 'ecb' ? null : iv,
          );
          oracle.setAutoPadding(false);
          chip.put(IV, iv);
          for (const blocks of [round + 1, random.between(1, 5)]) {
            const text = randomBytes(random, blocks * 16);
            const pieces = [random.between(1, 90), random.between(4, 90)];
            assert.deepEqual(run(mode, key, text, decrypts, pieces), oracle.update(text));
          }
        }
        assert.deepEqual(chip.findings, []);
      });
    }

    it('carries out of the low 32 bits of the counter only with INC128', () => {
      for (const [select, next] of [
        '00000000 00000000 000000ff 00000000',
        '00000000 00000000 00000100 00000000',
      ].entries()) {
        chip.write(INC_SEL, select);
        chip.put(IV, fromHex('00000000 00000000 000000ff ffffffff'));
        const stream = run('ctr', KEYS[0], Buffer.alloc(32)).subarray(16);
        assert.deepEqual(stream, createCipheriv('aes-128-ecb', KEYS[0], null).update(fromHex(next)));
      }
    });

    it('holds DONE until DMA_EXIT, and the interrupt until it is cleared', () => {
      chip.write(INT_ENA, 1);
      start('ecb', KEYS[0], Buffer.alloc(1600));
      chip.advance(10);
      assert.deepEqual([chip.read(STATE), chip.isAsserted(SOURCE)], [1, false]);
      chip.advance(5);
      chip.write(TRIGGER, 1);
      assert.deepEqual([chip.read(STATE), chip.isAsserted(SOURCE)], [2, true]);
      chip.write(EXIT, 1);
      assert.deepEqual([chip.read(STATE), chip.isAsserted(SOURCE)], [0, true]);
      chip.write(INT_CLR, 1);
      assert.equal(chip.isAsserted(SOURCE), false);
    });

    it('goes on in another machine from a snapshot taken half way', () => {
      const text = randomBytes(new SeededRandom(3), 1600);
      start('cbc', KEYS[2], text, false, [100, 60]);
      chip.advance(8);
      const snapshot = chip.machine.save();
      (chip = new CryptoBench()).machine.restore(snapshot);
      assert.equal(chip.read(STATE), 1);
      assert.deepEqual(finish(1600), createCipheriv('aes-256-cbc', KEYS[2], Buffer.alloc(16)).update(text));
    });
  });

  describe('in GCM', () => {
    const padded = (bytes: Buffer) => Buffer.concat([bytes], Math.ceil(bytes.length / 16) * 16);
    const bitLength = (bytes: Buffer) => littleEndian(BigInt(bytes.length * 8), 8).reverse();

    /** SP 800-38D, 7.1 step 2, with the multiplication of 6.3. */
    function firstCounter(subkey: Buffer, iv: Buffer) {
      if (iv.length === 12) return Buffer.concat([iv, fromHex('00000001')]);
      const blocks = Buffer.concat([padded(iv), Buffer.alloc(8), bitLength(iv)]);
      let hash = 0n;
      for (let start = 0; start < blocks.length; start += 16) {
        const x = hash ^ bigEndian(blocks.subarray(start, start + 16));
        hash = 0n;
        for (let bit = 127n, v = bigEndian(subkey); bit >= 0n; bit--, v = (v >> 1n) ^ (v & 1n ? 0xe1n << 120n : 0n)) {
          if ((x >> bit) & 1n) hash ^= v;
        }
      }
      return littleEndian(hash, 16).reverse();
    }

    /** In the order of ESP-IDF's driver. */
    function run(key: Buffer, iv: Buffer, aad: Buffer, text: Buffer, decrypts = false) {
      setKey(key, decrypts);
      chip.write(INT_ENA, 1);
      chip.write(BLOCK_MODE, 6);
      chip.write(AAD_NUM, padded(aad).length / 16);
      chip.write(REMAINDER, (text.length * 8) % 128);
      chip.write(DMA_ENABLE, 1);
      chip.write(TRIGGER, 1);
      assert.ok(chip.waitFor(STATE, 0) > 0);
      assert.equal(chip.isAsserted(SOURCE), false);
      chip.put(J0, firstCounter(chip.get(H, 16), iv));
      chip.send(Buffer.concat([padded(aad), padded(text), bitLength(aad), bitLength(text)]), 48);
      if (text.length > 0) chip.receive(padded(text).length);
      chip.write(BLOCK_NUM, padded(text).length / 16);
      chip.write(CONTINUE, 1);
      chip.waitFor(STATE, 2);
      assert.equal(chip.isAsserted(SOURCE), true);
      chip.write(INT_CLR, 1);
      chip.write(EXIT, 1);
      return { text: chip.get(TARGET, text.length), tag: chip.get(T0, 16) };
    }

    it("gives test cases 1, 2, 4, 5 and 16 of GCM's specification", () => {
      const [none, zeros] = [Buffer.alloc(0), Buffer.alloc(16)];
      const key = fromHex('feffe9928665731c6d6a8f9467308308');
      const iv = fromHex('cafebabefacedbaddecaf888');
      const aad = fromHex('feedfacedeadbeeffeedfacedeadbeefabaddad2');
      const plain = fromHex(`d9313225f88406e5a55909c5aff5269a 86a7a9531534f7da2e4c303d8a318a72
        1c3c0c95956809532fcf0e2449a6b525 b16aedf5aa0de657ba637b39`);
      assert.deepEqual(run(zeros, Buffer.alloc(12), none, none).tag, fromHex('58e2fccefa7e3061367f1d57a4e7455a'));
      assert.deepEqual(run(zeros, Buffer.alloc(12), none, zeros), {
        text: fromHex('0388dace60b6a392f328c2b971b2fe78'),
        tag: fromHex('ab6e47d42cec13bdf53a67b21257bddf'),
      });
      assert.deepEqual(run(key, iv, aad, plain), {
        text: fromHex(`42831ec2217774244b7221b784d0d49c e3aa212f2c02a4e035c17e2329aca12e
          21d514b25466931c7d8f6a5aac84aa05 1ba30b396a0aac973d58e091`),
        tag: fromHex('5bc94fbc3221a5db94fae95ae7121a47'),
      });
      assert.deepEqual(run(key, iv.subarray(0, 8), aad, plain).tag, fromHex('3612d2e79e3b0785561be14aaca2fccb'));
      assert.deepEqual(run(Buffer.concat([key, key]), iv, aad, plain).tag, fromHex('76fc6ece0f4e1768cddf8853bb2d551b'));
    });

    it('agrees with OpenSSL for every length of the last block, both ways', () => {
      const random = new SeededRandom(4);
      for (let length = 0; length < 200; length += length < 48 ? 1 : 37) {
        const sizes = [16 + 8 * (length % 3), random.pick([12, 1, 16, 33]), random.between(0, 50), length];
        const [key, iv, aad, plain] = sizes.map((size) => randomBytes(random, size));
        const oracle = createCipheriv(`aes-${key.length * 8}-gcm` as CipherGCMTypes, key, iv).setAAD(aad);
        const text = Buffer.concat([oracle.update(plain), oracle.final()]);
        assert.deepEqual(run(key, iv, aad, plain), { text, tag: oracle.getAuthTag() });
        assert.deepEqual(run(key, iv, aad, text, true), { text: plain, tag: oracle.getAuthTag() });
      }
    });
  });
});
