/** All eleven blocks as numbers, and the two files in which espefuse keeps them. */
import { EFUSE_BLOCKS, EFUSE_FIELDS, efuseField, FACTORY_EFUSES, type EfuseField } from '../chip/efuses';
import { InputError } from '../core/errors';
import { hasBit, keyFileBytes, type EfuseValues } from './efuse-keys';
import { formatSetting, type PlainSetting } from './efuse-values';

/** `joint` is from `espefuse dump --format joint`, and `virtual` is the file of `espefuse --virt`. */
export type EfuseLayout = 'joint' | 'virtual';

/** A number for each block, with the block's bit 0 lowest. */
export type BlockBits = readonly bigint[];

const BLOCK_SIZES = EFUSE_BLOCKS.map(({ registers }) => 4 * registers.length);
const JOINT_SIZE = BLOCK_SIZES.reduce((sum, size) => sum + size);
/** A virtual file is the controller's register window, last byte first. */
const WINDOW = { size: 512, firstBlock: 0x2c };

export const fieldBits = (blocks: BlockBits, { block, bit, width }: EfuseField): bigint =>
  BigInt.asUintN(width, blocks[block] >> BigInt(bit));

const maskOf = ({ bit, width }: EfuseField): bigint => ((1n << BigInt(width)) - 1n) << BigInt(bit);

/** A chip from the factory, with these fields in place of what it had. */
export function blocksOf(given: EfuseValues): BlockBits {
  const values = { ...FACTORY_EFUSES, ...given };
  const blocks = EFUSE_BLOCKS.map(() => 0n);
  for (const field of EFUSE_FIELDS.filter(({ name }) => name in values))
    blocks[field.block] = (blocks[field.block] & ~maskOf(field)) | (values[field.name] << BigInt(field.bit));
  return blocks;
}

/** USER_DATA is given without the bits of CUSTOM_MAC. */
export function valuesOf(blocks: BlockBits): EfuseValues {
  const values = Object.fromEntries(EFUSE_FIELDS.map((field) => [field.name, fieldBits(blocks, field)]));
  return { ...values, USER_DATA: values.USER_DATA & ~maskOf(efuseField('CUSTOM_MAC')) };
}

/** Read-protected keys are in it too. */
export function exportImage(values: EfuseValues, layout: EfuseLayout): Uint8Array {
  const packed = blocksOf(values).flatMap((bits, block) =>
    Array.from({ length: BLOCK_SIZES[block] }, (_, n) => Number(BigInt.asUintN(8, bits >> BigInt(8 * n)))),
  );
  if (layout === 'joint') return Uint8Array.from(packed);
  const window = new Uint8Array(WINDOW.size);
  window.set(packed, WINDOW.firstBlock);
  return window.reverse();
}

function readBlocks(image: Uint8Array): BlockBits {
  if (image.length !== JOINT_SIZE && image.length !== WINDOW.size) {
    const wanted = `${JOINT_SIZE} from "espefuse dump --format joint", or the ${WINDOW.size} of an "espefuse --virt" file`;
    throw new InputError(`has ${image.length} bytes. Give the ${wanted}.`);
  }
  const bytes = image.length === JOINT_SIZE ? [...image] : [...image].reverse().slice(WINDOW.firstBlock);
  return BLOCK_SIZES.map((size) => bytes.splice(0, size).reduceRight((bits, byte) => (bits << 8n) | BigInt(byte), 0n));
}

export interface ImportedEfuses {
  /** Every field that differs from a new virtual chip's, but for keys. */
  readonly settings: Readonly<Record<string, PlainSetting>>;
  /** For each slot that holds something, the content of its key file. */
  readonly keys: Readonly<Record<string, Uint8Array>>;
  /** What the image could not tell. */
  readonly notes: readonly string[];
}

/** The layout is known by its size. Errors are worded to follow a file name. */
export function importImage(image: Uint8Array): ImportedEfuses {
  const blocks = readBlocks(image);
  const values = valuesOf(blocks);
  if (blocksOf(values).some((bits, block) => bits !== blocks[block]))
    throw new InputError('has bits set where an ESP32-S2 has no fuses. Check that it comes from an ESP32-S2.');
  const settings: Record<string, PlainSetting> = {};
  const keys: Record<string, Uint8Array> = {};
  const notes: string[] = [];
  for (const field of EFUSE_FIELDS) {
    const { name, block, format } = field;
    const { readProtection } = EFUSE_BLOCKS[block];
    if (values[name] !== (FACTORY_EFUSES[name] ?? 0n)) {
      if (format === 'key') keys[name] = keyFileBytes(name, values);
      else settings[name] = formatSetting(field, values[name]);
    } else if (readProtection !== undefined && hasBit(values.RD_DIS, readProtection)) {
      notes.push(`${name} is read-protected, so the file does not show it. It holds zeros until you set it.`);
    }
  }
  return { settings, keys, notes };
}
