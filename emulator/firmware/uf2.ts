import { hex } from '../core/format';
import { startsWith, viewOf, type Segment } from './bytes';
import { cutShort, damaged, otherChip } from './problems';

const BLOCK_SIZE = 512;
const MAGIC = [0x55, 0x46, 0x32, 0x0a, 0x57, 0x51, 0x5d, 0x9e];
const END_MAGIC = 0x0ab1_6f30;
const FIELDS = { flags: 8, address: 12, length: 16, blockCount: 24, family: 28, data: 32, endMagic: 508 };
const NOT_FOR_FLASH = 0x1;
const IS_FILE = 0x1000;
const HAS_FAMILY = 0x2000;
const ESP32_S2 = 0xbfdd_4eee;

const OTHER_FAMILIES: Readonly<Record<number, string>> = {
  0x1c5f_21b0: 'ESP32',
  0xc47e_5767: 'ESP32-S3',
  0xd42b_a06c: 'ESP32-C3',
  0x540d_df62: 'ESP32-C6',
  0xe48b_ff56: 'RP2040',
};

export const isUf2 = (bytes: Uint8Array): boolean => startsWith(bytes, MAGIC);

/** What a UF2 file has for this chip, a segment for each block. One file may serve several chips. */
export function readUf2(bytes: Uint8Array): Segment[] {
  if (bytes.length % BLOCK_SIZE !== 0) throw cutShort('a UF2 block');
  const segments: Segment[] = [];
  let otherFamily: number | undefined;
  let blocksMissing: number | undefined;
  for (let at = 0; at < bytes.length; at += BLOCK_SIZE) {
    const block = bytes.subarray(at, at + BLOCK_SIZE);
    const word = (field: keyof typeof FIELDS): number => viewOf(block).getUint32(FIELDS[field], true);
    const end = FIELDS.data + word('length');
    if (!isUf2(block) || word('endMagic') !== END_MAGIC || end > FIELDS.endMagic)
      throw damaged(`its block ${at / BLOCK_SIZE} is not a UF2 block`);
    if (word('flags') & HAS_FAMILY && word('family') !== ESP32_S2) {
      otherFamily = word('family');
      continue;
    }
    blocksMissing = (blocksMissing ?? word('blockCount')) - 1;
    if (!(word('flags') & (NOT_FOR_FLASH | IS_FILE)))
      segments.push({ address: word('address'), data: block.subarray(FIELDS.data, end) });
  }
  if (blocksMissing !== undefined && blocksMissing > 0) throw cutShort('its list of UF2 blocks');
  if (segments.length > 0) return segments;
  if (otherFamily === undefined) throw damaged('it has nothing for flash');
  throw otherChip(OTHER_FAMILIES[otherFamily] ?? `UF2 family ${hex(otherFamily)}`);
}
