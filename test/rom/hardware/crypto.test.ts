import assert from 'node:assert/strict';
import { createCipheriv, createHash, createHmac } from 'node:crypto';
import { wordBytes } from '../../../emulator/firmware/bytes';
import { RomBench } from '../../support/rom-bench';
import { SeededRandom, randomBytes } from '../../support/seeded-random';
import { littleEndian, montgomeryPrime } from '../loader/images';
import { describeRom } from '../subject';

const random = new SeededRandom(1);
const KEY = randomBytes(random, 32);
const MESSAGE = randomBytes(random, 300);
/** 2 ** 127 - 1, and two smaller numbers. */
const [MODULUS, X, Y] = [(1n << 127n) - 1n, 0x1234_5678_9abc_def0_1122_3344_5566n, 5n];
const R_SQUARED = 2n ** 256n % MODULUS;

describeRom('the crypto routines', (rom) => {
  let bench: RomBench;
  beforeEach(() => (bench = new RomBench(rom(), { engine: 'jit' })));

  const bytesAt = (address: number, size: number) => Buffer.from(bench.peek(address, size));

  it('hash with every algorithm, however the message is cut', () => {
    const [context, digest] = [bench.allocate(216), bench.allocate(64)];
    const message = bench.allocate(MESSAGE);
    bench.call('ets_sha_enable');
    for (const [type, algorithm] of [
      'sha1',
      'sha224',
      'sha256',
      'sha384',
      'sha512',
      'sha512-224',
      'sha512-256',
    ].entries()) {
      for (const size of [0, 55, 56, 64, 111, 112, 300]) {
        const cut = random.between(0, size);
        bench.call('ets_sha_init', context, type);
        bench.call('ets_sha_update', context, message, cut, 0);
        bench.call('ets_sha_update', context, message + cut, size - cut, 0);
        assert.equal(bench.call('ets_sha_finish', context, digest), 0);
        const expected = createHash(algorithm).update(MESSAGE.subarray(0, size)).digest();
        assert.deepEqual(bytesAt(digest, expected.length), expected, `${algorithm} of ${size} bytes, cut at ${cut}`);
      }
    }
  });

  it('go on from a clone after another hash has used the accelerator', () => {
    const [context, clone, digest] = [216, 216, 32].map((size) => bench.allocate(size));
    bench.call('ets_sha_enable');
    bench.call('ets_sha_init', context, 2);
    bench.call('ets_sha_update', context, MESSAGE, 100, 0);
    bench.call('ets_sha_clone', clone, context);
    bench.call('ets_sha_finish', context, digest);
    bench.call('ets_sha_update', clone, MESSAGE.subarray(100), 200, 0);
    bench.call('ets_sha_finish', clone, digest);
    assert.deepEqual(bytesAt(digest, 32), createHash('sha256').update(MESSAGE).digest());
  });

  it('encrypt and decrypt a block', () => {
    const block = bench.allocate(16);
    bench.call('ets_aes_enable');
    for (const [length, bits] of [128, 192, 256].entries()) {
      bench.call('ets_aes_setkey_enc', KEY, length);
      bench.call('ets_aes_block', MESSAGE, block);
      assert.deepEqual(
        bytesAt(block, 16),
        createCipheriv(`aes-${bits}-ecb`, KEY.subarray(0, bits / 8), null).update(MESSAGE.subarray(0, 16)),
      );
      bench.call('ets_aes_setkey_dec', KEY, length);
      bench.call('ets_aes_block', block, block);
      assert.deepEqual(bytesAt(block, 16), MESSAGE.subarray(0, 16));
    }
  });

  it('multiply and raise big numbers', () => {
    const [x, y, modulus, rSquared] = [X, Y, MODULUS, R_SQUARED].map((value) => littleEndian(value, 16));
    const result = bench.allocate(32);
    bench.call('ets_bigint_enable');
    for (const [expected, words, name, ...args] of [
      [X * X, 8, 'multiply', x, x, 4],
      [(X * X) % MODULUS, 4, 'modmult', x, x, modulus, Number(montgomeryPrime(MODULUS)), rSquared, 4],
      [X ** Y % MODULUS, 4, 'modexp', x, y, modulus, Number(montgomeryPrime(MODULUS)), rSquared, 1, 4],
    ] as const) {
      assert.equal(bench.call(`ets_bigint_${name}`, ...args), 0);
      bench.call('ets_bigint_wait_finish');
      bench.call('ets_bigint_getz', result, words);
      assert.deepEqual(bytesAt(result, words * 4), littleEndian(expected, words * 4), name);
    }
  });

  it('authenticate a message with a key in the eFuses', () => {
    const result = bench.allocate(32);
    bench.call('ets_efuse_write_key', 4, 8, KEY, 32);
    bench.call('ets_hmac_enable');
    for (const size of [1, 55, 56, 64, 119, 120, 128, 300]) {
      assert.equal(bench.call('ets_hmac_calculate_message', 4, MESSAGE, size, result), 0);
      assert.deepEqual(
        bytesAt(result, 32),
        createHmac('sha256', KEY).update(MESSAGE.subarray(0, size)).digest(),
        `${size} bytes`,
      );
    }
    assert.equal(bench.call('ets_hmac_calculate_message', 5, MESSAGE, 1, result), 1);
  });

  it('encrypt a private key, and sign with it', () => {
    const plain = Buffer.concat([
      ...[Y, MODULUS, R_SQUARED].map((value) => littleEndian(value, 512)),
      wordBytes([Number(montgomeryPrime(MODULUS)), 3]),
    ]);
    const [encrypted, signature] = [bench.allocate(1604), bench.allocate(16)];
    bench.call('ets_efuse_write_key', 4, 7, KEY, 32);
    for (const block of ['aes', 'hmac']) bench.call(`ets_${block}_enable`);
    assert.equal(bench.call('ets_ds_encrypt_params', encrypted, MESSAGE, plain, KEY, 0), 0);
    bench.call('ets_ds_enable');
    const sign = () =>
      bench.call('ets_ds_start_sign', littleEndian(X, 16), encrypted) ||
      bench.call('ets_ds_finish_sign', signature, encrypted);
    assert.equal(sign(), 2, 'it has no key yet');
    assert.equal(bench.call('ets_hmac_calculate_downstream', 4, 7), 0);
    assert.equal(sign(), 0);
    assert.deepEqual(bytesAt(signature, 16), littleEndian(X ** Y % MODULUS, 16));
    bench.write(encrypted + 100, 0);
    assert.equal(sign(), 4, 'the digest is wrong');
  });
});
