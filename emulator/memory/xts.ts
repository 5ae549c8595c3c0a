import { unsafe as aes } from '@noble/ciphers/aes.js';

export type Chip = 'flash' | 'psram';

/** Each 16 bytes are encrypted on their own. */
export const XTS_BLOCK = 16;
const DATA_UNIT = 128;
const PSRAM_TWEAK = 1 << 30;
/** Of GF(2^128). */
const POLYNOMIAL = 0x87;

/**
 * XTS-AES (IEEE 1619) as the chip applies it: to units of 128 bytes, each taken last byte first, with the unit's
 * address as the tweak. Both methods work in place, on whole blocks at an aligned address.
 */
export class Xts {
  private readonly forward: Uint32Array;
  private readonly inverse: Uint32Array;
  private readonly tweakKey: Uint32Array;

  /** 32 or 64 bytes: the data key, then the tweak key. */
  constructor(key: Uint8Array) {
    const dataKey = key.slice(0, key.length / 2);
    this.forward = aes.expandKeyLE(dataKey);
    this.inverse = aes.expandKeyDecLE(dataKey);
    this.tweakKey = aes.expandKeyLE(key.slice(key.length / 2));
  }

  encrypt(data: Uint8Array, chip: Chip, address: number): Uint8Array {
    return this.transform(aes.encrypt, this.forward, data, chip, address);
  }

  decrypt(data: Uint8Array, chip: Chip, address: number): Uint8Array {
    return this.transform(aes.decrypt, this.inverse, data, chip, address);
  }

  private transform(
    cipher: typeof aes.encrypt,
    key: Uint32Array,
    data: Uint8Array,
    chip: Chip,
    address: number,
  ): Uint8Array {
    const view = new DataView(data.buffer, data.byteOffset, data.length);
    for (let unit = address - (address % DATA_UNIT); unit < address + data.length; unit += DATA_UNIT) {
      let {
        s0: t0,
        s1: t1,
        s2: t2,
        s3: t3,
      } = aes.encrypt(this.tweakKey, chip === 'psram' ? unit | PSRAM_TWEAK : unit, 0, 0, 0);
      for (let at = unit - address + DATA_UNIT - XTS_BLOCK; at >= Math.max(unit - address, 0); at -= XTS_BLOCK) {
        if (at < data.length) {
          // Big-endian words from the end are the little-endian words of the reversed block.
          const { s0, s1, s2, s3 } = cipher(
            key,
            view.getInt32(at + 12) ^ t0,
            view.getInt32(at + 8) ^ t1,
            view.getInt32(at + 4) ^ t2,
            view.getInt32(at) ^ t3,
          );
          view.setInt32(at + 12, s0 ^ t0);
          view.setInt32(at + 8, s1 ^ t1);
          view.setInt32(at + 4, s2 ^ t2);
          view.setInt32(at, s3 ^ t3);
        }
        const carry = t3 >> 31;
        t3 = (t3 << 1) | (t2 >>> 31);
        t2 = (t2 << 1) | (t1 >>> 31);
        t1 = (t1 << 1) | (t0 >>> 31);
        t0 = (t0 << 1) ^ (carry & POLYNOMIAL);
      }
    }
    return data;
  }
}
