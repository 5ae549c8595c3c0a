import { constants, createHash, generateKeyPairSync, publicDecrypt, sign, type KeyObject } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { wordBytes } from '../../../emulator/firmware/bytes';
import type { MachineOptions } from '../../../emulator/machine';
import type { Rom } from '../../../emulator/rom/rom';
import { Session } from '../../support/firmware-set';

export const ENTRY = 0x40050000;
/** ENTRY, then WAITI 15 for ever. */
export const PARK = [0x36, 0x41, 0, 0, 0x7f, 0, 0x46, 0xfe, 0xff, 0, 0, 0];
export const PARKED_AT = ENTRY + 6;

export const sha256 = (data: Uint8Array) => createHash('sha256').update(data).digest();

export interface ImageOptions {
  segments?: [address: number, data: ArrayLike<number>][];
  /** Bytes of the header, by offset. */
  header?: Record<number, number>;
  spoils?: 'checksum' | 'hash';
}

/** A bootloader image, as esptool documents the format. */
export function image({ segments = [[ENTRY, PARK]], header = {}, spoils }: ImageOptions = {}) {
  const start = Object.assign(
    Buffer.alloc(24),
    { 0: 0xe9, 1: segments.length, 2: 2, 3: 0x20, 8: 0xee, 12: 2, 23: 1 },
    header,
  );
  start.writeUInt32LE(ENTRY, 4);
  const body = Buffer.concat([
    start,
    ...segments.flatMap(([address, data]) => [wordBytes([address, data.length]), Uint8Array.from(data)]),
  ]);
  const checksum = segments
    .flatMap(([, data]) => Array.from(data))
    .reduce((sum, byte) => sum ^ byte, spoils === 'checksum' ? 0xee : 0xef);
  const padded = Buffer.concat([body, Buffer.alloc(15 - (body.length % 16)), Buffer.of(checksum)]);
  return Buffer.concat([padded, spoils === 'hash' ? Buffer.alloc(32, 0xab) : sha256(padded)]);
}

export function powerOn(rom: Rom, bootloader: Uint8Array, options: Partial<MachineOptions> = {}) {
  return new Session({
    firmware: { flash: [{ address: 0x1000, data: bootloader }], flashSize: 1 << 20 },
    rom,
    ...options,
  });
}

/** Runs until the console has been silent for a while, and gives all that it printed, without carriage returns. */
export function runUntilQuiet(session: Session, seconds = 0.007) {
  let length;
  do {
    length = session.output.length;
    session.run(seconds);
  } while (session.output.length > length);
  return session.output.replaceAll('\r', '');
}

/** Minus the inverse modulo 2 ** 32, by Newton's iteration. */
export function montgomeryPrime(modulus: bigint) {
  let inverse = 1n;
  for (let round = 0; round < 5; round++) inverse = BigInt.asUintN(32, inverse * (2n - modulus * inverse));
  return BigInt.asUintN(32, -inverse);
}

export const littleEndian = (value: bigint, size: number) =>
  Buffer.from(value.toString(16).padStart(size * 2, '0'), 'hex').reverse();

/** An RSA-3072 key for secure boot, with its public part as a signature block holds it. */
export class SigningKey {
  readonly publicPart: Buffer;
  private readonly key: KeyObject;

  constructor() {
    this.key = generateKeyPairSync('rsa', { modulusLength: 3072 }).privateKey;
    const modulus = BigInt(`0x${Buffer.from(this.key.export({ format: 'jwk' }).n!, 'base64url').toString('hex')}`);
    const parts = [
      [modulus, 384],
      [65537n, 4],
      [2n ** 6144n % modulus, 384],
      [montgomeryPrime(modulus), 4],
    ] as const;
    this.publicPart = Buffer.concat(parts.map(([value, size]) => littleEndian(value, size)));
  }

  /** For the eFuses. */
  get digest() {
    return sha256(this.publicPart);
  }

  /** What a block's signature decrypts to. */
  encodedMessage(block: Buffer) {
    return publicDecrypt(
      { key: this.key, padding: constants.RSA_NO_PADDING },
      Buffer.from(block.subarray(812, 1196)).reverse(),
    );
  }

  signatureBlock(data: Uint8Array, spoilsSignature = false) {
    const signature = sign('sha256', data, {
      key: this.key,
      padding: constants.RSA_PKCS1_PSS_PADDING,
      saltLength: 32,
    }).reverse();
    if (spoilsSignature) signature[0] ^= 1;
    const block = Buffer.concat([Buffer.of(0xe7, 2, 0, 0), sha256(data), this.publicPart, signature]);
    return Buffer.concat([block, wordBytes([crc32(block)]), Buffer.alloc(16)]);
  }
}

export const paddedToSector = (data: Uint8Array) => Buffer.concat([data, Buffer.alloc(-data.length & 0xfff, 0xff)]);
