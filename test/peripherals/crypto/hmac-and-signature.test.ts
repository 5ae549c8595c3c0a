import assert from 'node:assert/strict';
import { createHmac, verify } from 'node:crypto';
import {
  CryptoBench,
  fusedKey,
  paddedDigest,
  reversed,
  rsaKey,
  signatureParameters,
  type RsaKey,
} from '../../support/crypto-bench';
import { SeededRandom, randomBytes } from '../../support/seeded-random';

const hmacAt = (offset: number) => 0x6003e000 + offset;
const [START, PURPOSE, KEY, PARA_FINISH, ONE, ING, END] = [0x40, 0x44, 0x48, 0x4c, 0x50, 0x54, 0x58].map(hmacAt);
const [RESULT_FINISH, INVALIDATE_JTAG, INVALIDATE_DS, ERROR, BUSY] = [0x5c, 0x60, 0x64, 0x68, 0x6c].map(hmacAt);
const [MESSAGE, RESULT, PAD, ONE_BLOCK] = [0x80, 0xc0, 0xf0, 0xf4].map(hmacAt);
const dsAt = (offset: number) => 0x6003d000 + offset;
const [C, IV, X, Z, DS_START, SIGN, FINISH] = [0, 0x630, 0x800, 0xa00, 0xe00, 0xe04, 0xe08].map(dsAt);
const [DS_BUSY, KEY_WRONG, CHECK] = [0xe0c, 0xe10, 0xe14].map(dsAt);
const [ALL, JTAG, DS, UP] = [5, 6, 7, 8];

const KEYS = [0, 1, 2, 3].map((seed) => randomBytes(new SeededRandom(seed), 32));
const efuses = {
  ...fusedKey(0, 'HMAC_UP', KEYS[0]),
  ...fusedKey(1, 'HMAC_DOWN_DIGITAL_SIGNATURE', KEYS[1]),
  ...fusedKey(2, 'HMAC_DOWN_JTAG', KEYS[2]),
  ...fusedKey(3, 'HMAC_DOWN_ALL', KEYS[3]),
  RD_DIS: 0xf,
};

describe('Keys in eFuse', () => {
  let chip: CryptoBench;
  beforeEach(() => (chip = new CryptoBench({ efuses })));

  function command(address: number) {
    chip.write(address, 1);
    return chip.waitFor(BUSY, 0);
  }
  function setUp(purpose: number, slot: number) {
    command(START);
    chip.write(PURPOSE, purpose);
    chip.write(KEY, slot);
    command(PARA_FINISH);
    return chip.read(ERROR);
  }

  describe('HMAC', () => {
    function compute(message: Buffer) {
      const padsItself = message.length > 0 && message.length % 64 === 0;
      const text = Buffer.concat([message], padsItself ? message.length : Math.ceil((message.length + 9) / 64) * 64);
      if (!padsItself) {
        text[message.length] = 0x80;
        text.writeUInt32BE((64 + message.length) * 8, text.length - 4);
      }
      setUp(UP, 0);
      for (let start = 0; start < text.length; start += 64) {
        if (start > 0) command(start + 64 === text.length && !padsItself ? PAD : ING);
        chip.put(MESSAGE, text.subarray(start, start + 64));
        assert.ok(command(ONE) > 0);
      }
      if (padsItself || text.length === 64) command(padsItself ? END : ONE_BLOCK);
      return chip.get(RESULT, 32);
    }

    it('agrees with OpenSSL for every length, with a key that software cannot read', () => {
      const random = new SeededRandom(9);
      assert.deepEqual(chip.get(0x6001a09c, 32), Buffer.alloc(32));
      for (let length = 0; length <= 192; length++) {
        const message = randomBytes(random, length);
        assert.deepEqual(compute(message), createHmac('sha256', KEYS[0]).update(message).digest());
        chip.write(RESULT_FINISH, 2);
        assert.deepEqual(chip.get(RESULT, 32), Buffer.alloc(32));
      }
    });

    it("serves only a key's own purpose, and never shows a downstream result", () => {
      const served = [0, 1, 2, 3, 4, 7].map((slot) =>
        [0, ALL, JTAG, DS, UP].filter((purpose) => setUp(purpose, slot) === 0),
      );
      assert.deepEqual(served, [[UP], [DS], [JTAG], [ALL, JTAG, DS], [], []]);
      setUp(DS, 1);
      chip.write(PURPOSE, UP);
      [ONE, END].forEach(command);
      assert.deepEqual(chip.get(RESULT, 32), Buffer.alloc(32));
    });

    it('checks a JTAG token that comes before or after the key', () => {
      const offer = (key: Buffer) =>
        chip.put(0x3f4c001c, createHmac('sha256', key).update(Buffer.alloc(32)).digest().swap32());
      offer(KEYS[2]);
      setUp(JTAG, 2);
      offer(KEYS[2]);
      command(INVALIDATE_JTAG);
      offer(KEYS[0]);
      assert.deepEqual(chip.findings, []);
      setUp(JTAG, 2);
      assert.deepEqual(chip.findings, ['jtag-token-refused']);
    });

    it('reports SHA being started in the middle of a message', () => {
      setUp(UP, 0);
      chip.write(0x6003b010, 1);
      assert.deepEqual(chip.findings, ['accelerator-in-use']);
    });
  });

  describe('Digital Signature', () => {
    const [iv, message] = [16, 100].map((length) => randomBytes(new SeededRandom(length), length));
    let key: RsaKey;
    before(() => (key = rsaKey(1024)));

    function start(parameters: Buffer, { m } = key) {
      chip.write(DS_START, 1);
      chip.waitFor(DS_BUSY, 0);
      chip.put(IV, iv);
      chip.put(X, paddedDigest(message, m.length));
      chip.put(C, parameters);
      chip.write(SIGN, 1);
      assert.deepEqual([chip.read(DS_BUSY), chip.read(Z)], [1, 0]);
    }
    function outcome({ m, publicKey } = key) {
      chip.waitFor(DS_BUSY, 0, 10_000);
      const signature = reversed(chip.get(Z, m.length));
      return [
        chip.read(CHECK),
        signature.some(Boolean) ? verify('sha256', message, publicKey, signature) : 'no signature',
      ];
    }

    it('makes a signature that OpenSSL verifies, across a snapshot, and then wipes everything', () => {
      const long = rsaKey(2048);
      setUp(DS, 1);
      start(signatureParameters(long, KEYS[1], iv), long);
      chip.advance(1000);
      const snapshot = chip.machine.save();
      (chip = new CryptoBench({ efuses })).machine.restore(snapshot);
      assert.deepEqual(outcome(long), [0, true]);
      chip.write(FINISH, 1);
      assert.ok(chip.waitFor(DS_BUSY, 0) > 0);
      assert.deepEqual(chip.get(Z, 512), Buffer.alloc(512));
      [DS_START, SIGN].forEach((address) => chip.write(address, 1));
      assert.deepEqual(outcome(long), [3, 'no signature']);
      assert.deepEqual(chip.findings, []);
    });

    for (const [name, offsets, expected] of [
      ['a changed exponent', [5], [1, 'no signature']],
      ['a changed digest', [1540], [1, 'no signature']],
      ['wrong padding', [1583], [2, true]],
      ['both', [5, 1576], [3, 'no signature']],
    ] as const) {
      it(`gives status ${expected[0]} for ${name}`, () => {
        setUp(ALL, 3);
        start(signatureParameters(key, KEYS[3], iv, (plain) => offsets.forEach((offset) => (plain[offset] ^= 1))));
        assert.deepEqual(outcome(), expected);
      });
    }

    it('gives status 3 for parameters made for another key', () => {
      setUp(DS, 3);
      start(signatureParameters(key, KEYS[1], iv));
      assert.deepEqual(outcome(), [3, 'no signature']);
    });

    it('stays busy without a key, and tells whether HMAC has run', () => {
      const status = () => (chip.advance(2000), [chip.read(DS_BUSY), chip.read(KEY_WRONG)]);
      chip.write(DS_START, 1);
      assert.deepEqual(status(), [1, 0]);
      setUp(DS, 0);
      assert.deepEqual(status(), [1, 1]);
      for (let count = 0; count < 20; count++) setUp(JTAG, 2);
      assert.deepEqual(status(), [1, 15]);
      setUp(DS, 1);
      assert.deepEqual(status(), [0, 0]);
      command(INVALIDATE_DS);
      assert.deepEqual(status(), [1, 0]);
      chip.write(FINISH, 1);
      assert.deepEqual(status(), [0, 0]);
    });
  });
});
