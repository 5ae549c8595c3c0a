import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { CRYPTO_DMA, CryptoBench, fromHex } from '../../support/crypto-bench';
import { SeededRandom, randomBytes } from '../../support/seeded-random';

const [MODE, T_STRING, T_LENGTH, START, CONTINUE, BUSY, H, M] = [0, 4, 8, 0x10, 0x14, 0x18, 0x40, 0x80].map(
  (offset) => 0x6003b000 + offset,
);
const [BLOCK_NUM, DMA_START, DMA_CONTINUE, INT_CLEAR, INT_ENA] = [0xc, 0x1c, 0x20, 0x24, 0x28].map(
  (offset) => MODE + offset,
);
const SOURCE = 55;
const ALGORITHMS = ['sha1', 'sha224', 'sha256', 'sha384', 'sha512', 'sha512-224', 'sha512-256'];

/** FIPS 180-4, 5.1. */
function blocksOf(message: Buffer, size: number) {
  const padded = Buffer.alloc(Math.ceil((message.length + 1 + size / 8) / size) * size);
  padded[message.copy(padded)] = 0x80;
  padded.writeUInt32BE(message.length * 8, padded.length - 4);
  return Array.from({ length: padded.length / size }, (_, n) => padded.subarray(n * size, (n + 1) * size));
}

describe('SHA', () => {
  let chip: CryptoBench;
  beforeEach(() => (chip = new CryptoBench()));

  const digest = () => chip.get(H, 64);
  function run(command: number, block: Buffer = Buffer.alloc(0)) {
    chip.put(M, block);
    chip.write(command, 1);
    assert.equal(chip.read(BUSY), 1);
    chip.advance(5);
    assert.equal(chip.read(BUSY), 0);
  }
  function assertDigest(algorithm: string, message: Buffer) {
    const expected = createHash(algorithm).update(message).digest();
    assert.deepEqual(digest().subarray(0, expected.length), expected);
  }
  const text = (length: number) => Buffer.from(Array.from({ length }, (_, index) => index * 7 + 1));

  ALGORITHMS.forEach((algorithm, mode) => {
    it(`computes ${algorithm}`, () => {
      chip.write(MODE, mode);
      for (const message of [0, 3, 56, 112, 300].map(text)) {
        blocksOf(message, mode < 3 ? 64 : 128).forEach((block, n) => run(n ? CONTINUE : START, block));
        assertDigest(algorithm, message);
      }
    });
  });

  it('derives the initial value of SHA-512/t', () => {
    chip.write(MODE, 7);
    chip.write(T_STRING, 0x32353680);
    chip.write(T_LENGTH, 0x58);
    run(START);
    for (const block of blocksOf(text(200), 128)) run(CONTINUE, block);
    assertDigest('sha512-256', text(200));
  });

  it('goes on from a digest that was saved while another hash ran', () => {
    const [first, second] = blocksOf(text(100), 64);
    chip.write(MODE, 2);
    run(START, first);
    const saved = digest();
    chip.write(MODE, 4);
    run(START);
    chip.write(MODE, 2);
    chip.put(H, saved);
    run(CONTINUE, second);
    assertDigest('sha256', text(100));
  });

  function runDma(command: number, blocks: Buffer[], piece?: number) {
    chip.write(CRYPTO_DMA + 0x64, 1);
    chip.send(Buffer.concat(blocks), piece);
    chip.write(BLOCK_NUM, blocks.length);
    chip.write(command, 1);
    assert.ok(chip.waitFor(BUSY, 0) > 0);
  }

  it('gives FIPS 180-4\'s examples for "abc", both ways', () => {
    [
      'a9993e364706816aba3e25717850c26c9cd0d89d',
      '23097d223405d8228642a477bda255b32aadbce4bda0b3f7e36c9da7',
      'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad',
      'cb00753f45a35e8bb5a03d699ac65007272c32ab0eded1631a8b605a43ff5bed8086072ba1e7cc2358baeca134c825a7',
      `ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a
       2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f`,
      '4634270f707b6a54daae7530460842e20e37ed265ceee9a43e8924aa',
      '53048e2681941ef99b2e29b76b4c7dabe4c2d0c634fc6d46e0e2f13107e7af23',
    ]
      .map(fromHex)
      .forEach((expected, mode) => {
        const blocks = blocksOf(Buffer.from('abc'), mode < 3 ? 64 : 128);
        chip.write(MODE, mode);
        run(START, blocks[0]);
        assert.deepEqual(chip.get(H, expected.length), expected);
        chip.put(H, Buffer.alloc(64));
        runDma(DMA_START, blocks);
        assert.deepEqual(chip.get(H, expected.length), expected);
      });
  });

  [...ALGORITHMS, 'sha512-224'].forEach((algorithm, mode) => {
    it(`agrees with OpenSSL in mode ${mode} over DMA, in one go or several`, () => {
      const random = new SeededRandom(mode);
      chip.write(MODE, mode);
      chip.write(T_STRING, 0x32323480);
      chip.write(T_LENGTH, 0x58);
      for (let length = 0; length < 9000; length += length < 130 ? 1 : 2900) {
        const message = randomBytes(random, length);
        const blocks = blocksOf(message, mode < 3 ? 64 : 128);
        if (mode === 7) run(START);
        for (let isFirst = mode !== 7; blocks.length > 0; isFirst = false) {
          runDma(
            isFirst ? DMA_START : DMA_CONTINUE,
            blocks.splice(0, random.pick([1, 20, 63])),
            random.between(30, 300),
          );
        }
        assertDigest(algorithm, message);
      }
    });
  });

  it('interrupts only for DMA, until that is cleared', () => {
    chip.write(INT_ENA, 1);
    run(START);
    assert.equal(chip.isAsserted(SOURCE), false);
    runDma(DMA_START, [text(64)]);
    assert.equal(chip.isAsserted(SOURCE), true);
    chip.write(INT_CLEAR, 1);
    assert.equal(chip.isAsserted(SOURCE), false);
  });
});
