import assert from 'node:assert/strict';
import { constants, createCipheriv, createHash, createHmac, sign, verify } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { fromSeconds } from '../../emulator/core/time';
import type { MachineOptions } from '../../emulator/machine';
import {
  encryptFlash,
  fromHex,
  fusedKey,
  littleEndian,
  paddedDigest,
  reversed,
  rsaKey,
  signatureParameters,
  writtenRegisters,
  type RsaKey,
} from '../support/crypto-bench';
import { code } from '../support/encode';
import { boot, buildFile, readBytes, requireFirmwareSet, type Session } from '../support/firmware-set';
import { assertReportsFaults } from '../support/protection-faults';
import { SeededRandom, randomBytes } from '../support/seeded-random';

const random = new SeededRandom(1);
const [KEY, OTHER_KEY, IV] = [32, 32, 16].map((length) => randomBytes(random, length));
const sha256 = (data: Buffer) => createHash('sha256').update(data).digest();

describe('Security with real firmware', () => {
  requireFirmwareSet();
  let rsa: RsaKey;
  before(() => (rsa = rsaKey(3072)));

  const hello = (file: string) => Buffer.from(readBytes(buildFile('idf51-hello', file)));
  function bootWith(bootloader: Buffer, efuses: MachineOptions['efuses'], key?: Buffer) {
    const files = [
      [0x1000, bootloader],
      [0x8000, hello('partitions.bin')],
      [0x10000, hello('app.bin')],
    ] as const;
    const flash = files.map(([address, data]) => ({ address, data: key ? encryptFlash(key, address, data) : data }));
    return boot('idf51-hello', { firmware: { flash, flashSize: 2 << 20 }, efuses });
  }
  const flashKey = (key: Buffer) => ({ ...fusedKey(1, 'XTS_AES_128_KEY', key), SPI_BOOT_CRYPT_CNT: 1, RD_DIS: 2 });

  it('boots an encrypted build with the right key', () => {
    const session = bootWith(hello('bootloader.bin'), flashKey(KEY), KEY);
    session.waitFor('Hello world!', 2);
    assert.deepEqual(session.machine.findings.all, []);
  });

  it('finds no header with a wrong key, again and again', () => {
    const session = bootWith(hello('bootloader.bin'), flashKey(OTHER_KEY), KEY);
    for (let count = 0; count < 3; count++) session.waitFor('invalid header: 0x', 1);
    assert.doesNotMatch(session.output, /load:/);
  });

  it('boots when an eFuse has the ROM tell flash to resume', () => {
    bootWith(hello('bootloader.bin'), { FORCE_SEND_RESUME: 1 }).waitFor('entry 0x', 1);
  });

  describe('secure boot', () => {
    /** Espressif's signature block, version 2. */
    function signed() {
      const plain = hello('bootloader.bin');
      const image = Buffer.alloc(Math.ceil(plain.length / 4096) * 4096, 0xff);
      plain.copy(image);
      const signature = sign('sha256', image, {
        key: rsa.privateKey,
        padding: constants.RSA_PKCS1_PSS_PADDING,
        saltLength: 32,
      });
      const publicKey = Buffer.concat([rsa.m, littleEndian(65537n, 4), rsa.r, rsa.mPrime]);
      const block = Buffer.concat([fromHex('e7020000'), sha256(image), publicKey, reversed(signature)]);
      const efuses = { ...fusedKey(0, 'SECURE_BOOT_DIGEST0', sha256(publicKey)), SECURE_BOOT_EN: 1 };
      const join = () => Buffer.concat([image, block, littleEndian(BigInt(crc32(block)), 4), Buffer.alloc(16)]);
      return { image, block, efuses, join };
    }

    it('starts a signed bootloader, encrypted too', () => {
      const { efuses, join } = signed();
      const session = bootWith(join(), { ...efuses, ...flashKey(KEY) }, KEY);
      session.waitFor('secure boot verification succeeded', 2);
      session.waitFor('2nd stage bootloader', 1);
      assert.deepEqual(session.machine.findings.all, []);
    });

    for (const [name, damage] of [
      ['the image', ({ image }) => (image[image.length - 1] ^= 1)],
      ['the signature', ({ block }) => (block[900] ^= 1)],
      ['the public key', ({ block }) => (block[100] ^= 1)],
    ] as [string, (parts: ReturnType<typeof signed>) => void][]) {
      it(`rejects one changed bit in ${name}`, () => {
        const parts = signed();
        damage(parts);
        const session = bootWith(parts.join(), parts.efuses);
        session.waitFor('secure boot verification failed', 2);
        session.run(0.01);
        assert.doesNotMatch(session.output, /entry 0x/);
      });
    }
  });

  describe("the ROM's drivers", () => {
    const [STUB, TABLE, FIRST, SECOND, THIRD] = [0x40040000, 0x3ffc0000, 0x3ffc1000, 0x3ffc2000, 0x3ffc3000];
    const ROM = {
      ets_aes_enable: 0x4000d4cc,
      ets_ds_enable: 0x4000d8e4,
      ets_ds_start_sign: 0x4000d96c,
      ets_ds_finish_sign: 0x4000d9f8,
      ets_ds_encrypt_params: 0x4000da90,
      ets_hmac_enable: 0x4000efd8,
      ets_hmac_calculate_message: 0x4000f020,
      ets_hmac_calculate_downstream: 0x4000f120,
      SPI_Encrypt_Write: 0x400177e0,
    };
    let session: Session;
    const put = (address: number, bytes: Buffer) => session.machine.memory.poke(address, bytes);
    const get = (address: number, length: number) => Buffer.from(session.machine.memory.peek(address, length));

    /** From where the ROM is about to start the bootloader. */
    function call(name: keyof typeof ROM, ...parameters: number[]) {
      const { registers } = session.machine.cpu.core;
      put(TABLE, Buffer.from(Uint32Array.of(ROM[name], 0, ...parameters).buffer));
      registers.setA(2, TABLE);
      registers.pc = STUB;
      session.machine.cpu.breakpoints.passed();
      assert.equal(session.machine.run(session.machine.now + fromSeconds(3)), 'breakpoint', `${name} returns`);
      return registers.a(10);
    }

    before(() => {
      const keys = { ...fusedKey(0, 'HMAC_UP', KEY), ...fusedKey(2, 'HMAC_DOWN_DIGITAL_SIGNATURE', OTHER_KEY) };
      session = bootWith(hello('bootloader.bin'), { ...keys, ...fusedKey(1, 'XTS_AES_128_KEY', KEY) });
      session.waitFor('entry 0x', 1);
      const stub = code(`${[8, 10, 11, 12, 13, 14].map((n) => `l32i a${n}, a2, ${(n - 8) * 4}`).join(';')}; callx8 a8`);
      put(STUB, Buffer.from(stub));
      session.machine.cpu.breakpoints.set([STUB + stub.length]);
      // The boot watchdogs would not wait for a 3072-bit signature.
      for (const [key, config] of [
        [0x3f41f064, 0x3f41f048],
        [0x3f4080ac, 0x3f408094],
      ]) {
        session.machine.bus.writeDevice(key, 4, 0x50d83aa1);
        session.machine.bus.writeDevice(config, 4, 0);
      }
    });
    after(() => assert.deepEqual(session.machine.findings.all, []));

    it('compute HMACs', () => {
      call('ets_hmac_enable');
      for (const length of [0, 1, 55, 56, 63, 64, 65, 120, 128, 300]) {
        const message = randomBytes(random, length);
        put(FIRST, message);
        assert.equal(call('ets_hmac_calculate_message', 4, FIRST, length, SECOND), 0);
        assert.deepEqual(get(SECOND, 32), createHmac('sha256', KEY).update(message).digest());
      }
      assert.equal(call('ets_hmac_calculate_message', 5, FIRST, 1, SECOND), 1);
    });

    it('encrypt a private key by DMA, and sign with it', () => {
      for (const name of ['ets_hmac_enable', 'ets_aes_enable', 'ets_ds_enable'] as const) call(name);
      const operands = [rsa.d, rsa.m, rsa.r].map((bytes) => Buffer.concat([bytes], 512));
      put(FIRST, Buffer.concat([...operands, rsa.mPrime, littleEndian(95n, 4)]));
      put(THIRD, Buffer.concat([IV, OTHER_KEY]));
      assert.equal(call('ets_ds_encrypt_params', SECOND, THIRD, FIRST, THIRD + 16, 0), 0);
      assert.deepEqual(get(SECOND + 20, 1584), signatureParameters(rsa, OTHER_KEY, IV));

      put(FIRST, paddedDigest(IV, 384));
      assert.equal(call('ets_hmac_calculate_downstream', 6, 7), 0);
      assert.equal(call('ets_ds_start_sign', FIRST, SECOND), 0);
      assert.equal(call('ets_ds_finish_sign', THIRD, SECOND), 0);
      assert.ok(verify('sha256', IV, rsa.publicKey, reversed(get(THIRD, 384))));
    });

    it('write encrypted flash', () => {
      const text = randomBytes(random, 240);
      put(FIRST, text);
      assert.equal(call('SPI_Encrypt_Write', 0x100010, FIRST, text.length), 0);
      const stored = session.machine.flash.contents.subarray(0x100010, 0x100100);
      assert.deepEqual(Buffer.from(stored), encryptFlash(KEY, 0x100010, text));
    });
  });

  it('has ESP-IDF 5 name each memory protection fault', () => assertReportsFaults('idf51-rotary', 'Calling app_main'));

  it('gives MicroPython right SHA and AES results', () => {
    const session = boot('micropython-1.18');
    const written = writtenRegisters(session.machine);
    const enter = (line: string, expected?: Buffer) => {
      session.waitFor('>>> ');
      session.type(`${line}\r`);
      if (expected) session.waitFor(`b'${expected.toString('hex')}'`, 2);
    };
    const text = Buffer.from(Array.from({ length: 6000 }, (_, n) => n * 7));
    enter('from uhashlib import *; from ucryptolib import aes; from ubinascii import hexlify as h');
    enter('t = bytes(n * 7 & 255 for n in range(6000))');
    for (const length of [3, 64, 6000]) {
      for (const name of ['sha1', 'sha256']) {
        enter(`h(${name}(t[:${length}]).digest())`, createHash(name).update(text.subarray(0, length)).digest());
      }
    }
    for (const [size, mode, number] of [
      [16, 'ecb', 1],
      [32, 'cbc', 2],
    ] as const) {
      const cipher = `aes(t[:${size}], ${number}, t[99:115])`;
      const expected = createCipheriv(
        `aes-${size * 8}-${mode}`,
        text.subarray(0, size),
        number === 1 ? null : text.subarray(99, 115),
      ).update(text);
      enter(
        `c = ${cipher}.encrypt(t); h(c[:16] + c[-16:])`,
        Buffer.concat([expected.subarray(0, 16), expected.subarray(-16)]),
      );
      enter(`h(sha256(${cipher}.decrypt(c)).digest())`, sha256(text));
    }
    assert.ok(written.has(0x3f43a048) && written.has(0x3f43f024), 'AES and crypto DMA did the work.');
    assert.ok(written.has(0x3f43b01c) || written.has(0x3f43b020), 'SHA worked by DMA.');
    assert.deepEqual(session.machine.findings.all, []);
  });
});
