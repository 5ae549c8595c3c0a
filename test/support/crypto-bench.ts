import assert from 'node:assert/strict';
import { createCipheriv, createHash, createHmac, generateKeyPairSync, type KeyObject } from 'node:crypto';
import type { Machine, MachineOptions } from '../../emulator/machine';
import { BenchChip } from './bench-chip';

export const CRYPTO_DMA = 0x6003f000;
export const [OUT_LIST, IN_LIST, SOURCE, TARGET] = [0x3ffc0000, 0x3ffc4000, 0x3ffd0000, 0x3ffe0000];
export const [EOF, OWNER] = [1 << 30, 1 << 31];

/** A chip with every accelerator clocked, out of reset and powered. */
export class CryptoBench extends BenchChip {
  constructor(options: Partial<MachineOptions> = {}) {
    super(options);
    this.write(0x3f4c0044, 0x7e);
    this.write(0x3f4c004c, 0);
    this.write(0x3f4c0068, 0);
  }

  put(address: number, bytes: Buffer) {
    for (let at = 0; at < bytes.length; at += 4) this.write(address + at, bytes.readUInt32LE(at));
  }

  get(address: number, length: number) {
    const words = Uint32Array.from({ length: Math.ceil(length / 4) }, (_, n) => this.read(address + n * 4));
    return Buffer.from(words.buffer, 0, length);
  }

  /** Returns the microseconds that it took. */
  waitFor(address: number, value: number, step = 1) {
    for (let steps = 0; steps < 10_000; steps++) {
      if (this.read(address) === value) return steps * step;
      this.advance(step);
    }
    return assert.fail(`0x${address.toString(16)} stays ${this.read(address)}`);
  }

  /** Descriptors of at most `piece` bytes, with EOF on the last. */
  list(address: number, buffer: number, length: number, piece = 4092) {
    for (let at = 0; at < length; at += piece, address += 12) {
      const size = Math.min(piece, length - at);
      const isLast = at + size === length;
      this.write(address, OWNER | (isLast ? EOF : 0) | (size << 12) | size);
      this.write(address + 4, buffer + at);
      this.write(address + 8, isLast ? 0 : address + 12);
    }
  }

  startList(side: 'out' | 'in') {
    this.write(
      CRYPTO_DMA + (side === 'out' ? 0x24 : 0x28),
      (1 << 29) | ((side === 'out' ? OUT_LIST : IN_LIST) & 0xfffff),
    );
  }

  send(data: Buffer, piece?: number) {
    this.machine.memory.poke(SOURCE, data);
    this.list(OUT_LIST, SOURCE, data.length, piece);
    this.startList('out');
  }

  receive(length: number, piece?: number) {
    this.list(IN_LIST, TARGET, length, piece);
    this.startList('in');
  }
}

/** The PeriBus1 addresses of the registers that firmware writes from now on. */
export function writtenRegisters({ bus }: Machine) {
  const written = new Set<number>();
  bus.peripherals.observer = { writing: (address) => void written.add(address), watchedReads: new Set(), read() {} };
  return written;
}

export const fromHex = (text: string) => Buffer.from(text.replaceAll(/\s/g, ''), 'hex');

export const reversed = (bytes: Uint8Array) => Buffer.from(bytes).reverse();
export const bigEndian = (bytes: Buffer) => BigInt(`0x0${bytes.toString('hex')}`);
export const littleEndian = (value: bigint, length: number) =>
  fromHex(value.toString(16).padStart(length * 2, '0')).reverse();

/** The eFuse settings that put a key file in a slot. */
export const fusedKey = (slot: number, purpose: string, bytes: Uint8Array) => ({
  [`KEY${slot}`]: { file: 'key.bin', bytes },
  [`KEY_PURPOSE_${slot}`]: purpose,
});

/** r and M', as the manual's 18.3.1 defines them. M' is found bit by bit. */
export function montgomeryConstants(modulus: bigint, bytes: number) {
  let mPrime = 0n;
  for (let bit = 0n; bit < 32n; bit++) if (((modulus * mPrime + 1n) >> bit) & 1n) mPrime |= 1n << bit;
  return { r: littleEndian((1n << BigInt(bytes * 16)) % modulus, bytes), mPrime: littleEndian(mPrime, 4) };
}

export interface RsaKey {
  publicKey: KeyObject;
  privateKey: KeyObject;
  /** Little-endian, as the hardware wants them. */
  m: Buffer;
  d: Buffer;
  r: Buffer;
  mPrime: Buffer;
}

export function rsaKey(modulusLength: number): RsaKey {
  const pair = generateKeyPairSync('rsa', { modulusLength });
  const { n, d } = pair.privateKey.export({ format: 'jwk' });
  const [modulus, exponent] = [n!, d!].map((text) => bigEndian(Buffer.from(text, 'base64url')));
  const bytes = modulusLength / 8;
  return {
    ...pair,
    m: littleEndian(modulus, bytes),
    d: littleEndian(exponent, bytes),
    ...montgomeryConstants(modulus, bytes),
  };
}

/** RFC 8017, 9.2, for SHA-256; little-endian. */
export function paddedDigest(message: Buffer, length: number) {
  const tail = Buffer.concat([
    fromHex('003031300d060960864801650304020105000420'),
    createHash('sha256').update(message).digest(),
  ]);
  return Buffer.concat([fromHex('0001'), Buffer.alloc(length - 2 - tail.length, 0xff), tail]).reverse();
}

/** The manual's 21.3.4, with the length word as ESP-IDF has it. `damage` may change the plaintext. */
export function signatureParameters(
  key: RsaKey,
  hmacKey: Buffer,
  iv: Buffer,
  damage: (plain: Buffer) => void = () => {},
) {
  const operands = [key.d, key.m, key.r].map((bytes) => Buffer.concat([bytes], 512));
  const rest = [key.mPrime, littleEndian(BigInt(key.m.length / 4 - 1), 4)];
  const digest = createHash('sha256')
    .update(Buffer.concat([...operands, ...rest, iv]))
    .digest();
  const plain = Buffer.concat([...operands, digest, ...rest, Buffer.alloc(8, 8)]);
  damage(plain);
  const dsKey = createHmac('sha256', hmacKey).update(Buffer.alloc(32, 0xff)).digest();
  return createCipheriv('aes-256-cbc', dsKey, iv).setAutoPadding(false).update(plain);
}

/** What espsecure makes of `data` for this address, with OpenSSL's XTS. */
export function encryptFlash(key: Buffer, address: number, data: Uint8Array) {
  const lead = address % 128;
  const units = Buffer.concat([Buffer.alloc(lead), data], Math.ceil((lead + data.length) / 128) * 128);
  for (let at = 0; at < units.length; at += 128) {
    const cipher = createCipheriv(`aes-${key.length * 4}-xts`, key, littleEndian(BigInt(address - lead + at), 16));
    cipher
      .update(reversed(units.subarray(at, at + 128)))
      .reverse()
      .copy(units, at);
  }
  return units.subarray(lead, lead + data.length);
}
