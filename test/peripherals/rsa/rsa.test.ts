import assert from 'node:assert/strict';
import { constants, createPublicKey, publicEncrypt } from 'node:crypto';
import { mock } from 'node:test';
import { Montgomery } from '../../../emulator/peripherals/rsa/montgomery';
import { BenchChip } from '../../support/bench-chip';
import { bigEndian, CryptoBench, littleEndian, montgomeryConstants } from '../../support/crypto-bench';
import { SeededRandom, randomBytes } from '../../support/seeded-random';

const at = (offset: number) => 0x6003c000 + offset;
const [M, Z, Y, X, M_PRIME, MODE, CLEAN] = [0, 0x200, 0x400, 0x600, 0x800, 0x804, 0x808].map(at);
const [MODEXP, MODMULT, MULT, IDLE, CLEAR, CONSTANT_TIME] = [0x80c, 0x810, 0x814, 0x818, 0x81c, 0x820].map(at);
const [SEARCH, SEARCH_POS, INT_ENA] = [0x824, 0x828, 0x82c].map(at);
const SOURCE = 54;

/** OpenSSL's raw RSA, which takes any odd modulus. */
function power(x: bigint, y: bigint, m: bigint, words: number) {
  const bytes = (value: bigint) => littleEndian(value, words * 4).reverse();
  const key = createPublicKey({
    format: 'jwk',
    key: { kty: 'RSA', n: bytes(m).toString('base64url'), e: bytes(y).toString('base64url') },
  });
  return bigEndian(publicEncrypt({ key, padding: constants.RSA_NO_PADDING }, bytes(x)));
}

describe('RSA', () => {
  let chip: CryptoBench;
  let random: SeededRandom;
  beforeEach(() => {
    chip = new CryptoBench();
    random = new SeededRandom(1);
  });

  const number = (words: number) => bigEndian(randomBytes(random, words * 4));
  const modulus = (words: number) => number(words) | 1n | (1n << BigInt(words * 32 - 1));
  const result = (words: number) => bigEndian(chip.get(Z, words * 4).reverse());

  function load(words: number, x: bigint, y: bigint, m: bigint) {
    const { r, mPrime } = montgomeryConstants(m, words * 4);
    chip.write(MODE, words - 1);
    for (const [address, value] of [
      [X, x],
      [Y, y],
      [M, m],
    ] as const)
      chip.put(address, littleEndian(value, words * 4));
    chip.put(Z, r);
    chip.put(M_PRIME, mPrime);
  }
  function run(command: number, words: number) {
    chip.write(command, 1);
    assert.equal(chip.read(IDLE), 0);
    chip.waitFor(IDLE, 1, 100_000);
    return result(words);
  }

  it('computes powers and modular products of every length', () => {
    for (let words = 128; words >= 1; words--) {
      const m = modulus(words);
      // OpenSSL takes only short exponents with long moduli.
      const [x, y] = [number(words) % m, number(words <= 16 || words === 96 ? words : 2) % m];
      load(words, x, y, m);
      assert.equal(run(MODEXP, words), power(x, y, m, words));
      const [first, second] = [number(words), number(words)];
      load(words, first, second, m);
      assert.equal(run(MODMULT, words), (first * second) % m);
    }
    assert.deepEqual(chip.findings, []);
  });

  it('multiplies numbers of every length, with Y in the upper half of Z', () => {
    for (let words = 64; words >= 1; words--) {
      const [x, y] = [number(words), number(words)];
      chip.write(MODE, words * 2 - 1);
      chip.put(X, littleEndian(x, words * 4));
      chip.put(Z + words * 4, littleEndian(y, words * 4));
      assert.equal(run(MULT, words * 2), x * y);
    }
  });

  it('multiplies long numbers as ESP-IDF does, with a modulus of all ones', () => {
    const [x, y] = [number(90), number(30)];
    load(120, x, y, (1n << 3840n) - 1n);
    assert.deepEqual([chip.read(Z), chip.read(M_PRIME)], [1, 1]);
    assert.equal(run(MODMULT, 120), x * y);
  });

  it("takes the times of the manual's table 84, and interrupts by default", () => {
    const m = modulus(96);
    for (const [search, constantTime, microseconds] of [
      [0, 1, 376405],
      [1, 1, 2260],
      [0, 0, 1203],
      [1, 0, 1165],
    ]) {
      load(96, 3n, 65537n, m);
      chip.write(SEARCH, search);
      chip.write(SEARCH_POS, 16);
      chip.write(CONSTANT_TIME, constantTime);
      chip.write(MODEXP, 1);
      chip.advance(microseconds * 0.997);
      assert.deepEqual([chip.read(IDLE), chip.isAsserted(SOURCE)], [0, false]);
      chip.advance(microseconds * 0.006);
      assert.deepEqual([chip.read(IDLE), chip.isAsserted(SOURCE)], [1, true]);
      assert.equal(result(96), 3n ** 65537n % m);
      chip.write(CLEAR, 1);
    }
    chip.write(INT_ENA, 0);
    run(MULT, 96);
    assert.equal(chip.isAsserted(SOURCE), false);
  });

  it('ignores the bits of the exponent above too low a search position', () => {
    const m = modulus(4);
    load(4, 7n, 0x1fdn, m);
    chip.write(SEARCH, 1);
    chip.write(SEARCH_POS, 7);
    assert.equal(run(MODEXP, 4), 7n ** 0xfdn % m);
    assert.deepEqual(chip.findings, ['rsa-bad-operand']);
  });

  for (const [name, address, bit] of [
    ['r', Z, 0],
    ["M'", M_PRIME, 31],
    ["M'", M_PRIME, 1],
  ] as const) {
    it(`gives a wrong result for bit ${bit} of ${name} changed, and says why`, () => {
      const [x, y, m] = [number(32), number(32), modulus(32)];
      load(32, x, y, m);
      chip.write(address, chip.read(address) ^ (1 << bit));
      assert.notEqual(run(MODMULT, 32), (x * y) % m);
      assert.ok(chip.machine.findings.all[0].cause.startsWith(`${name} does not suit`));
    });
  }

  it('keeps Y and M over a power but not X, and reads none of them back', () => {
    const m = modulus(8);
    load(8, 5n, 99n, m);
    const again = () => (chip.put(Z, montgomeryConstants(m, 32).r), run(MODEXP, 8));
    assert.equal(again(), 5n ** 99n % m);
    assert.notEqual(again(), 5n ** 99n % m);
    chip.put(X, littleEndian(6n, 32));
    assert.equal(again(), 6n ** 99n % m);
    assert.deepEqual(
      [M, Y, X].map((address) => chip.read(address)),
      [0, 0, 0],
    );
  });

  it('survives a modulus of 0', () => {
    chip.write(MODE, 127);
    run(MODEXP, 128);
    assert.deepEqual(chip.findings, ['rsa-bad-operand']);
  });

  it('is CLEAN only some time after its memory has power, and again after each reset', () => {
    const plain = new BenchChip();
    plain.write(0x3f4c0044, 8);
    plain.write(0x3f4c004c, 0);
    plain.advance(100);
    assert.deepEqual([plain.read(CLEAN), plain.findings], [0, ['rsa-memory-off']]);
    for (const restart of [
      () => plain.write(0x3f4c0068, 0),
      () => [16, 0].forEach((bits) => plain.write(0x3f4c004c, bits)),
    ]) {
      restart();
      assert.equal(plain.read(CLEAN), 0);
      plain.advance(10);
      assert.equal(plain.read(CLEAN), 1);
    }
  });

  it('costs the host no power for one that is aborted by a reset', () => {
    const [PERIP_RST_EN1, CRYPTO_RSA_RST] = [0x3f4c004c, 1 << 3];
    const powers = mock.method(Montgomery.prototype, 'power');
    try {
      load(128, number(127), number(128), modulus(128));
      chip.write(MODEXP, 1);
      assert.equal(chip.read(IDLE), 0);
      chip.setBits(PERIP_RST_EN1, CRYPTO_RSA_RST);
      chip.clearBits(PERIP_RST_EN1, CRYPTO_RSA_RST);
      assert.deepEqual([chip.read(IDLE), powers.mock.callCount()], [1, 0]);
    } finally {
      powers.mock.restore();
    }
  });
});
