/** The six key slots, and how a key file becomes the bits of one. Files are as `espefuse burn-key` takes them. */
import { EFUSE_BLOCKS, efuseField, KEY_PURPOSES } from '../chip/efuses';
import { InputError } from '../core/errors';

export const KEY_BYTES = 32;

/** The bits of each field, by its name. */
export type EfuseValues = Readonly<Record<string, bigint>>;

export type KeyPurpose = keyof typeof KEY_PURPOSES;

export interface KeySlot {
  readonly name: string;
  readonly purposeField: string;
  /** Undefined for a reserved number. */
  readonly purpose?: KeyPurpose;
  /** Its bits in RD_DIS and WR_DIS, and that of its purpose in WR_DIS. */
  readonly readBit: number;
  readonly writeBit: number;
  readonly purposeWriteBit: number;
  readonly isReadProtected: boolean;
  readonly isWriteProtected: boolean;
}

export const hasBit = (mask: bigint | undefined, bit: number): boolean => (((mask ?? 0n) >> BigInt(bit)) & 1n) === 1n;

export const isFlashKey = (purpose?: KeyPurpose): boolean => purpose?.startsWith('XTS_AES') ?? false;
export const isDigest = (purpose?: KeyPurpose): boolean => purpose?.startsWith('SECURE_BOOT_DIGEST') ?? false;
/** Only hardware needs to read it. */
export const isSecret = (purpose?: KeyPurpose): boolean => isFlashKey(purpose) || !!purpose?.startsWith('HMAC');

export function keySlots(values: EfuseValues): KeySlot[] {
  return [0, 1, 2, 3, 4, 5].map((n) => {
    const [name, purposeField] = [`KEY${n}`, `KEY_PURPOSE_${n}`];
    const { readProtection: readBit = 0, writeProtection: writeBit = 0 } = EFUSE_BLOCKS[efuseField(name).block];
    const purposes = Object.keys(KEY_PURPOSES) as KeyPurpose[];
    return {
      name,
      purposeField,
      purpose: purposes.find((each) => BigInt(KEY_PURPOSES[each]) === (values[purposeField] ?? 0n)),
      readBit,
      writeBit,
      purposeWriteBit: efuseField(purposeField).writeProtection ?? 0,
      isReadProtected: hasBit(values.RD_DIS, readBit),
      isWriteProtected: hasBit(values.WR_DIS, writeBit),
    };
  });
}

const purposeOf = (name: string, values: EfuseValues): KeyPurpose | undefined =>
  keySlots(values).find((slot) => slot.name === name)?.purpose;

const HALVES: readonly (KeyPurpose | undefined)[] = ['XTS_AES_256_KEY_1', 'XTS_AES_256_KEY_2'];

/** Why a file of this size cannot fill the slot, worded to follow the file's name. */
export function keySizeProblem(name: string, size: number, values: EfuseValues): string | undefined {
  const purpose = purposeOf(name, values);
  if (size === KEY_BYTES || (size === 2 * KEY_BYTES && HALVES.includes(purpose))) return undefined;
  const advice = isDigest(purpose)
    ? 'Make the digest of the signing key with "espsecure digest-sbv2-public-key".'
    : 'Give the raw key, not text.';
  return `has ${size} bytes, and ${name} takes ${KEY_BYTES}${HALVES.includes(purpose) ? ' or 64' : ''}. ${advice}`;
}

/** The flash cipher takes its key last byte first. A 64-byte file holds both halves of an XTS-AES-256 key. */
export function keyBits(name: string, file: Uint8Array, values: EfuseValues): bigint {
  const problem = keySizeProblem(name, file.length, values);
  if (problem !== undefined) throw new InputError(`The key file ${problem}`);
  const purpose = purposeOf(name, values);
  const bytes = [...(purpose === HALVES[1] ? file.subarray(-KEY_BYTES) : file.subarray(0, KEY_BYTES))];
  return (isFlashKey(purpose) ? bytes : bytes.reverse()).reduce((bits, byte) => (bits << 8n) | BigInt(byte), 0n);
}

/** The 32-byte file that gives the slot the bits that it has in `values`. */
export function keyFileBytes(name: string, values: EfuseValues): Uint8Array {
  const bytes = Uint8Array.from({ length: KEY_BYTES }, (_, n) => Number((values[name] >> BigInt(8 * n)) & 0xffn));
  return isFlashKey(purposeOf(name, values)) ? bytes.reverse() : bytes;
}
