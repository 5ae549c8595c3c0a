import assert from 'node:assert/strict';
import type { MachineOptions } from '../../../emulator/machine';
import { CryptoBench, encryptFlash, fusedKey, reversed } from '../../support/crypto-bench';
import { code } from '../../support/encode';
import { EAGER_JIT } from '../../support/fingerprint';
import { SeededRandom, randomBytes } from '../../support/seeded-random';

const [PLAIN, LINESIZE, ADDRESS, TRIGGER, RELEASE, DESTROY, STATE] = [0, 0x40, 0x48, 0x4c, 0x50, 0x54, 0x58].map(
  (offset) => 0x6003a100 + offset,
);
const SWITCHES = 0x3f4c0074;
const [SPI_MANUAL, DB_ENCRYPT, G0CB_DECRYPT, DOWNLOAD_MANUAL] = [1, 2, 4, 8];
const SPI1 = 0x3f402000;
/** Flash page 3 as data and as code, and PSRAM page 1. */
const [PAGE, DATA, CODE, RAM] = [0x30000, 0x3f000000, 0x40080000, 0x3f800000];
/** The tweak of PSRAM has bit 30 set. */
const RAM_TWEAK = 0x40010000;

const random = new SeededRandom(1);
const [KEY, LONG_KEY, TEXT] = [32, 64, 0x4100].map((length) => randomBytes(random, length));
const WITH_KEY = fusedKey(2, 'XTS_AES_128_KEY', KEY);
const ENCRYPTED = { ...WITH_KEY, SPI_BOOT_CRYPT_CNT: 1 };

describe('External memory encryption', () => {
  let chip: CryptoBench;

  function mapAll() {
    for (const cache of [0x61800000, 0x61800040]) [1, 0].forEach((value, n) => chip.write(cache + n * 4, value));
    for (const entry of [8, 128]) chip.write(0x61801000 + entry * 4, (1 << 15) | 3);
    chip.write(0x61801000 + 256 * 4, (1 << 16) | 1);
  }
  function powerOn(
    efuses: MachineOptions['efuses'],
    data: Uint8Array = new Uint8Array(0),
    engine: MachineOptions['engine'] = 'interpreter',
  ) {
    chip = new CryptoBench({
      efuses,
      engine,
      psramSize: 1 << 17,
      firmware: { flash: [{ address: PAGE, data }], flashSize: 1 << 20 },
    });
    mapAll();
  }
  function enterDownloadMode() {
    chip.write(0x3f408128, 1);
    chip.setBits(0x3f408000, 1 << 5);
    chip.advance(1);
    assert.equal(chip.machine.straps.bootMode, 'download');
    mapAll();
  }
  function spi(command: number, address: number, length: number) {
    chip.write(SPI1 + 4, address | (length << 24));
    chip.write(SPI1, 1 << command);
    chip.waitFor(SPI1, 0, 10);
    return chip.get(SPI1 + 0x58, length);
  }
  const readFlash = (address: number, length: number) => spi(31, address, length);
  function program(address: number, length: number) {
    spi(30, 0, 0);
    spi(25, address, length);
    chip.advance(300);
  }
  function onPsram(command: number, length: number) {
    chip.write(SPI1 + 0x34, 1);
    chip.write(SPI1 + 4, 0x10000);
    chip.write(SPI1 + 0x18, (3 << 30) | (command === 2 ? 1 << 27 : 1 << 28));
    chip.write(SPI1 + 0x20, (7 << 28) | command);
    for (const register of [0x24, 0x28]) chip.write(SPI1 + register, length * 8 - 1);
    chip.write(SPI1, 1 << 18);
    chip.waitFor(SPI1, 0, 10);
    return chip.get(SPI1 + 0x58, length);
  }
  /** Writes the DCache back, then invalidates it. */
  const syncCache = () => [1 << 10, 1 << 8].forEach((request) => chip.write(0x61800000, 1 | request));

  describe('through the caches', () => {
    const [first, second, zeros] = [LONG_KEY.subarray(0, 32), LONG_KEY.subarray(32), Buffer.alloc(32)];
    const [one, two] = [fusedKey(4, 'XTS_AES_256_KEY_1', first), fusedKey(0, 'XTS_AES_256_KEY_2', second)];
    for (const [name, keys, key] of [
      ['a 256-bit key', WITH_KEY, KEY],
      ['both halves of a 512-bit key', { ...WITH_KEY, ...one, ...two }, LONG_KEY],
      ['only the first half', { ...WITH_KEY, ...one }, Buffer.concat([first, zeros])],
      ['only the second half', two, Buffer.concat([zeros, second])],
    ] as const) {
      it(`decrypts flash with ${name}, while SPI1 and the image keep the ciphertext`, () => {
        const stored = encryptFlash(key, PAGE, TEXT);
        powerOn({ ...keys, SPI_BOOT_CRYPT_CNT: 1 }, stored);
        assert.deepEqual(Buffer.from(chip.machine.memory.peek(CODE + 0x3ff3, 0x100)), TEXT.subarray(0x3ff3, 0x40f3));
        assert.deepEqual(chip.get(DATA, TEXT.length), TEXT);
        assert.deepEqual(readFlash(PAGE, 64), stored.subarray(0, 64));
        assert.deepEqual(Buffer.from(chip.machine.flash.contents.subarray(PAGE, PAGE + TEXT.length)), stored);
      });
    }

    it('takes the key from the fuses last byte first, as espefuse burns it', () => {
      powerOn(ENCRYPTED);
      assert.deepEqual(chip.get(0x6001a0dc, 32), reversed(KEY));
    });

    it('decrypts while an odd number of the three fuses are burned', () => {
      const decrypts = [0, 1, 2, 3, 4, 5, 6, 7].filter((count) => {
        powerOn({ ...WITH_KEY, SPI_BOOT_CRYPT_CNT: count }, encryptFlash(KEY, PAGE, TEXT.subarray(0, 16)));
        return chip.read(DATA) === TEXT.readUInt32LE();
      });
      assert.deepEqual(decrypts, [1, 2, 4, 7]);
    });

    it('starts to decrypt once the fuse has been burned and read, and stops when a snapshot goes back', () => {
      const stored = encryptFlash(KEY, PAGE, TEXT.subarray(0, 16));
      powerOn(WITH_KEY, stored);
      const before = chip.machine.save();
      const efuseCommand = (key: number, command: number) => {
        chip.write(0x6001a1cc, key);
        chip.write(0x6001a1d4, command);
        chip.waitFor(0x6001a1d4, 0, 100);
      };
      chip.write(0x6001a008, 1 << 18);
      efuseCommand(0x5a5a, 2);
      assert.deepEqual(chip.get(DATA, 16), stored);
      efuseCommand(0x5aa5, 1);
      assert.deepEqual(chip.get(DATA, 16), TEXT.subarray(0, 16));
      const after = chip.machine.save();
      chip.machine.restore(before);
      assert.deepEqual(chip.get(DATA, 16), stored);
      powerOn(WITH_KEY);
      chip.machine.restore(after);
      assert.deepEqual(chip.get(DATA, 16), TEXT.subarray(0, 16));
    });

    for (const [name, engine] of [
      ['interpreter', 'interpreter'],
      ['JIT', EAGER_JIT],
    ] as const) {
      it(`runs code on the ${name} as a programmer, a debugger and a restore change it`, () => {
        const loop = (value: number) => Buffer.concat([code(`movi a2, ${value}; addi a3, a3, 1; j -6`)], 16);
        powerOn(ENCRYPTED, encryptFlash(KEY, PAGE, loop(1)), engine);
        const { registers } = chip.machine.cpu.core;
        registers.pc = CODE;
        const running = () => (chip.advance(20), registers.a(2));
        assert.equal(running(), 1);
        const snapshot = chip.machine.save();
        chip.machine.flash.load(PAGE, encryptFlash(KEY, PAGE, loop(2)));
        assert.equal(running(), 2);
        chip.machine.memory.poke(CODE, loop(3));
        assert.equal(running(), 3);
        assert.deepEqual(readFlash(PAGE, 16), encryptFlash(KEY, PAGE, loop(3)));
        chip.machine.restore(snapshot);
        assert.equal(running(), 1);
      });
    }

    it('keeps PSRAM encrypted on the chip, as SPI1 sees and writes it', () => {
      powerOn(ENCRYPTED);
      const [written, other] = [TEXT.subarray(0, 64), TEXT.subarray(64, 128)];
      chip.put(RAM, written);
      syncCache();
      assert.deepEqual(chip.get(RAM, 64), written);
      assert.deepEqual(onPsram(3, 64), encryptFlash(KEY, RAM_TWEAK, written));
      chip.put(SPI1 + 0x58, encryptFlash(KEY, RAM_TWEAK, other));
      onPsram(2, 64);
      syncCache();
      assert.deepEqual(chip.get(RAM, 64), other);
    });

    it('follows the switches instead of the fuses in download mode, each direction by itself', () => {
      const text = TEXT.subarray(0, 64);
      const stored = encryptFlash(KEY, PAGE, text);
      powerOn(ENCRYPTED, stored);
      enterDownloadMode();
      assert.deepEqual(chip.get(DATA, 64), stored);
      chip.write(SWITCHES, DB_ENCRYPT);
      chip.put(RAM, text);
      syncCache();
      assert.deepEqual(chip.get(RAM, 64), encryptFlash(KEY, RAM_TWEAK, text));
      chip.write(SWITCHES, G0CB_DECRYPT);
      assert.deepEqual([chip.get(DATA, 64), chip.get(RAM, 64)], [text, text]);
      chip.put(RAM, stored);
      syncCache();
      assert.deepEqual(onPsram(3, 64), stored);
    });

    it('says so when the fuses expect an encrypted image and flash has a plain one', () => {
      const data = Buffer.from('e90102200000044000000000' + '0200', 'hex');
      chip = new CryptoBench({
        efuses: ENCRYPTED,
        firmware: { flash: [{ address: 0x1000, data }], flashSize: 1 << 20 },
      });
      assert.deepEqual(chip.findings, ['flash-not-encrypted']);
    });

    for (const [fuse, closed, inFlashBoot] of [
      ['DIS_ICACHE', [0, 1], true],
      ['DIS_DCACHE', [1, 0], true],
      ['DIS_DOWNLOAD_ICACHE', [0, 1], false],
      ['DIS_DOWNLOAD_DCACHE', [1, 0], false],
    ] as const) {
      it(`turns a cache off for ${fuse}`, () => {
        powerOn({ [fuse]: 1 }, Uint8Array.of(1, 0, 0, 0));
        const reads = () => (chip.write(RAM, 1), [chip.read(DATA), chip.read(RAM)]);
        assert.deepEqual(reads(), inFlashBoot ? closed : [1, 1]);
        enterDownloadMode();
        assert.deepEqual(reads(), closed);
        assert.match(chip.machine.findings.all[0].cause, /an eFuse has disabled its cache/);
      });
    }
  });

  describe('by hand', () => {
    function encrypt(address: number, line: Buffer) {
      chip.write(LINESIZE, line.length >> 5);
      chip.write(ADDRESS, address);
      chip.put(PLAIN + (address % 64), line);
      chip.write(TRIGGER, 1);
      return chip.read(STATE);
    }

    it('goes through its four states, and SPI1 writes each size of line whatever its own address and length', () => {
      powerOn(ENCRYPTED);
      chip.write(SWITCHES, SPI_MANUAL);
      chip.read(DATA);
      let start = 0;
      for (const size of [16, 16, 32, 64, 64, 32, 16, 16]) {
        assert.equal(encrypt(PAGE + start, TEXT.subarray(start, start + size)), 1);
        chip.waitFor(STATE, 2);
        chip.write(RELEASE, 1);
        assert.equal(chip.read(STATE), 3);
        program(0, 0);
        chip.write(DESTROY, 1);
        assert.equal(chip.read(STATE), 0);
        start += size;
      }
      assert.deepEqual(readFlash(PAGE + 16, 64), encryptFlash(KEY, PAGE + 16, TEXT.subarray(16, 80)));
      assert.deepEqual(chip.get(DATA, 256), TEXT.subarray(0, 256));
    });

    it('leaves SPI1 its own data before RELEASE and after DESTROY', () => {
      powerOn(WITH_KEY);
      chip.write(SWITCHES, SPI_MANUAL);
      encrypt(PAGE, Buffer.alloc(16));
      chip.waitFor(STATE, 2);
      chip.put(SPI1 + 0x58, TEXT.subarray(0, 16));
      program(PAGE, 16);
      [RELEASE, DESTROY].forEach((address) => chip.write(address, 1));
      program(PAGE + 64, 16);
      assert.deepEqual([readFlash(PAGE, 16), readFlash(PAGE + 64, 16)], [TEXT.subarray(0, 16), TEXT.subarray(0, 16)]);
    });

    it('needs the switch for the boot mode, and in download mode no fuse against it', () => {
      const allowed = () =>
        [0, SPI_MANUAL, DOWNLOAD_MANUAL].map((switches) => {
          chip.write(SWITCHES, switches);
          chip.write(DESTROY, 1);
          return encrypt(PAGE, Buffer.alloc(16));
        });
      for (const fuse of [0, 1]) {
        powerOn({ DIS_DOWNLOAD_MANUAL_ENCRYPT: fuse });
        assert.deepEqual(allowed(), [0, 1, 0]);
        enterDownloadMode();
        assert.deepEqual(allowed(), [0, 0, 1 - fuse]);
        assert.equal(chip.findings[0], 'flash-encryption-refused');
      }
    });
  });
});
