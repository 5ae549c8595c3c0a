import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { BenchChip } from '../../support/bench-chip';

const [MODE, T_STRING, T_LENGTH, START, CONTINUE, BUSY, H, M] = [0, 4, 8, 0x10, 0x14, 0x18, 0x40, 0x80].map(
  (offset) => 0x6003b000 + offset,
);
const ALGORITHMS = ['sha1', 'sha224', 'sha256', 'sha384', 'sha512', 'sha512-224', 'sha512-256'];

/** FIPS 180-4, 5.1. */
function blocksOf(message: Buffer, size: number) {
  const padded = Buffer.alloc(Math.ceil((message.length + 1 + size / 8) / size) * size);
  padded[message.copy(padded)] = 0x80;
  padded.writeUInt32BE(message.length * 8, padded.length - 4);
  return Array.from({ length: padded.length / size }, (_, n) => padded.subarray(n * size, (n + 1) * size));
}

describe('SHA in typical mode', () => {
  let chip: BenchChip;
  beforeEach(() => {
    chip = new BenchChip();
    chip.write(0x3f4c0044, 4);
    chip.write(0x3f4c004c, 0);
  });

  const put = (address: number, bytes: Buffer) => {
    for (let at = 0; at < bytes.length; at += 4) chip.write(address + at, bytes.readUInt32LE(at));
  };
  const digest = () => Buffer.from(Uint32Array.from({ length: 16 }, (_, n) => chip.read(H + n * 4)).buffer);
  function run(command: number, block: Buffer = Buffer.alloc(0)) {
    put(M, block);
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
    put(H, saved);
    run(CONTINUE, second);
    assertDigest('sha256', text(100));
  });
});
