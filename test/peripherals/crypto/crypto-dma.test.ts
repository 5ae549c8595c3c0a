import assert from 'node:assert/strict';
import { createCipheriv } from 'node:crypto';
import { CRYPTO_DMA, CryptoBench, EOF, IN_LIST, OUT_LIST, OWNER, SOURCE, TARGET } from '../../support/crypto-bench';
import { SeededRandom, randomBytes } from '../../support/seeded-random';

const [CONF0, INT_RAW, INT_ENA, INT_CLR, IN_EOF_ADDRESS, SELECT] = [0, 4, 0xc, 0x10, 0x3c, 0x64].map(
  (offset) => CRYPTO_DMA + offset,
);
const [IN_SUC_EOF, IN_DSCR_ERR, IN_DSCR_EMPTY, OUT_TOTAL_EOF] = [1, 5, 7, 8].map((bit) => 1 << bit);
const AES_STATE = 0x6003a04c;
const PSRAM = 0x3f800000;

describe('Crypto DMA', () => {
  let chip: CryptoBench;
  beforeEach(() => (chip = new CryptoBench()));
  const text = randomBytes(new SeededRandom(1), 256);
  const encrypted = createCipheriv('aes-128-ecb', Buffer.alloc(16), null).update(text);

  function startAes(blocks = 16) {
    chip.write(0x6003a090, 1);
    chip.write(0x6003a098, blocks);
    chip.write(0x6003a048, 1);
    chip.advance(20);
  }

  it('hands receive descriptors back with their lengths, marks the last and interrupts', () => {
    chip.write(INT_ENA, IN_SUC_EOF);
    chip.send(text);
    chip.receive(400, 200);
    startAes();
    assert.deepEqual([chip.read(IN_LIST) & ~EOF, chip.read(IN_LIST + 12)], [(200 << 12) | 200, EOF | (56 << 12) | 200]);
    assert.equal(chip.read(IN_EOF_ADDRESS), IN_LIST + 12);
    assert.ok(chip.read(INT_RAW) & OUT_TOTAL_EOF);
    assert.equal(chip.isAsserted(90), true);
    chip.write(INT_CLR, IN_SUC_EOF);
    assert.equal(chip.isAsserted(90), false);
  });

  const holdUps: [string, () => void, () => void][] = [
    ['it serves SHA', () => chip.write(SELECT, 1), () => chip.write(SELECT, 0)],
    ['its clock is gated', () => chip.clearBits(0x3f4c0044, 64), () => chip.setBits(0x3f4c0044, 64)],
    [
      'the transmit list is reset',
      () => [2, 0].forEach((bits) => chip.write(CONF0, bits)),
      () => chip.startList('out'),
    ],
    ['the receive list is reset', () => [1, 0].forEach((bits) => chip.write(CONF0, bits)), () => chip.startList('in')],
  ];
  for (const [name, hold, release] of holdUps) {
    it(`keeps AES waiting while ${name}`, () => {
      chip.send(text);
      chip.receive(256);
      hold();
      startAes();
      assert.equal(chip.read(AES_STATE), 1);
      release();
      chip.waitFor(AES_STATE, 2);
      assert.deepEqual(chip.get(TARGET, 256), encrypted);
    });
  }

  it('says when the receive list is too short', () => {
    chip.send(text);
    chip.receive(32);
    startAes();
    assert.equal(chip.read(INT_RAW) & (IN_DSCR_EMPTY | IN_SUC_EOF), IN_DSCR_EMPTY);
  });

  it('stores to PSRAM only in whole blocks', () => {
    chip.write(0x61800000, 1);
    chip.write(0x61800004, 0);
    chip.write(0x61801000 + 256 * 4, 1 << 16);
    chip.send(text);
    chip.list(IN_LIST, PSRAM + 4, 256);
    chip.startList('in');
    assert.equal(chip.read(INT_RAW), IN_DSCR_ERR);
    chip.list(IN_LIST, PSRAM + 16, 256);
    chip.startList('in');
    startAes();
    assert.deepEqual(chip.get(PSRAM + 16, 256), encrypted);
  });

  it('copies with no accelerator', () => {
    chip.write(CONF0, 1 << 12);
    chip.send(text, 100);
    chip.receive(256, 40);
    chip.advance(10);
    assert.deepEqual(chip.get(TARGET, 256), text);
    assert.ok(chip.read(INT_RAW) & IN_SUC_EOF);
  });

  for (const list of [OUT_LIST, IN_LIST]) {
    it(`lets time pass on a ring of empty ${list === OUT_LIST ? 'transmit' : 'receive'} descriptors`, () => {
      chip.send(text);
      chip.receive(256);
      [OWNER, SOURCE, list].forEach((word, n) => chip.write(list + n * 4, word));
      chip.startList(list === OUT_LIST ? 'out' : 'in');
      startAes(2 ** 32 - 1);
      assert.equal(chip.read(AES_STATE), 1);
    });
  }
});
