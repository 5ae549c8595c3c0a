import { sha256 } from '@noble/hashes/sha2.js';
import { MMU_PAGE_SIZE } from '../chip/memory-map';
import { alignUp, endOf, joinSegments, viewOf, type Segment } from './bytes';
import { isInFlash } from './placement';
import { cutShort, damaged, otherChip } from './problems';

export interface ImageSegment extends Segment {
  /** Where its data starts in the image. */
  readonly offset: number;
}

/** An Espressif bootloader or app image. */
export interface EspImage {
  readonly entry: number;
  /** In bytes, as the header states it. */
  readonly flashSize: number | undefined;
  /** Without the ones that only pad. */
  readonly segments: readonly ImageSegment[];
  readonly checksumIsRight: boolean;
  readonly length: number;
}

export const IMAGE_MAGIC = 0xe9;
const HEADER_SIZE = 24;
const SEGMENT_HEADER_SIZE = 8;
const DIGEST_SIZE = 32;
const CHECKSUM_SEED = 0xef;
const ESP32_S2 = 2;
const SPI_MODE_DIO = 2;
const NO_WRITE_PROTECT_PIN = 0xee;
const MEGABYTE = 1024 * 1024;
/** Segments below this address only pad. */
const LOWEST_LOAD_ADDRESS = 0x1000_0000;

const CHIP_NAMES: Readonly<Record<number, string>> = {
  0: 'ESP32',
  5: 'ESP32-C3',
  9: 'ESP32-S3',
  12: 'ESP32-C2',
  13: 'ESP32-C6',
  16: 'ESP32-H2',
  18: 'ESP32-P4',
  20: 'ESP32-C61',
  23: 'ESP32-C5',
};

const checksumOf = (segments: readonly Segment[]): number =>
  segments.reduce((sum, { data }) => data.reduce((partial, byte) => partial ^ byte, sum), CHECKSUM_SEED);

function checkChip(view: DataView): void {
  // The ESP8266's header is shorter: a load address in its instruction RAM follows the entry point.
  if (view.getUint32(8, true) >>> 20 === 0x401 || view.getUint32(8, true) >>> 20 === 0x402) throw otherChip('ESP8266');
  const chip = view.getUint16(12, true);
  if (chip !== ESP32_S2) throw otherChip(CHIP_NAMES[chip] ?? `an unknown chip (ID ${chip})`);
}

/** Reads the image at the start of `bytes`. `what` names it in errors. */
export function readImage(bytes: Uint8Array, what = 'the image'): EspImage {
  if (bytes.length < HEADER_SIZE) throw cutShort(`the header of ${what}`);
  if (bytes[0] !== IMAGE_MAGIC) throw damaged(`${what} has no image header`);
  const view = viewOf(bytes);
  checkChip(view);
  const segments: ImageSegment[] = [];
  let position = HEADER_SIZE;
  while (segments.length < bytes[1]) {
    const offset = position + SEGMENT_HEADER_SIZE;
    const end = offset <= bytes.length ? offset + view.getUint32(position + 4, true) : Infinity;
    if (end > bytes.length) throw cutShort(`segment ${segments.length} of ${what}`);
    segments.push({ address: view.getUint32(position, true), data: bytes.subarray(offset, end), offset });
    position = end;
  }
  const checksumEnd = alignUp(position + 1, 16);
  const length = checksumEnd + (bytes[23] === 1 ? DIGEST_SIZE : 0);
  if (length > bytes.length) throw cutShort(`the checksum of ${what}`);
  const sizeCode = bytes[3] >> 4;
  return {
    entry: view.getUint32(4, true),
    flashSize: sizeCode <= 7 ? MEGABYTE << sizeCode : undefined,
    segments: segments.filter(({ address, data }) => address >= LOWEST_LOAD_ADDRESS && data.length > 0),
    get checksumIsRight() {
      return checksumOf(segments) === bytes[checksumEnd - 1];
    },
    length,
  };
}

/** Joins neighbours: those that touch, and in flash any that may share an MMU page. Lengths become whole words. */
function merge(segments: readonly Segment[]): Segment[] {
  const groups: Segment[][] = [];
  for (const segment of segments.toSorted((a, b) => a.address - b.address)) {
    const last = groups.at(-1)?.at(-1);
    const reach = last && isInFlash(last) && isInFlash(segment) ? MMU_PAGE_SIZE : 4;
    if (last && segment.address < endOf(last) + reach) groups[groups.length - 1].push(segment);
    else groups.push([segment]);
  }
  return groups.map((group) => {
    const joined = joinSegments(group, 0);
    return joinSegments([joined, { address: alignUp(endOf(joined), 4), data: new Uint8Array(0) }], 0);
  });
}

/** Flash segments come first, each padded so that its place in a 64 KB page matches its address. */
function arrange(segments: readonly Segment[]): Segment[] {
  const arranged: Segment[] = [];
  let position = HEADER_SIZE;
  const add = (segment: Segment): void => {
    arranged.push(segment);
    position += SEGMENT_HEADER_SIZE + segment.data.length;
  };
  const gapBefore = ({ address }: Segment, headers: number): number =>
    (address - position - headers * SEGMENT_HEADER_SIZE) & (MMU_PAGE_SIZE - 1);
  for (const segment of segments.filter(isInFlash)) {
    if (gapBefore(segment, 1) !== 0) add({ address: 0, data: new Uint8Array(gapBefore(segment, 2)) });
    add(segment);
  }
  return [...arranged, ...segments.filter((segment) => !isInFlash(segment))];
}

/** Makes the image that a flashing tool would make from a linked program. */
export function buildImage(program: readonly Segment[], entry: number, flashSize: number): Uint8Array {
  const segments = arrange(merge(program));
  if (segments.length > 255) throw damaged(`it has ${segments.length} separate parts, more than an image can hold`);
  const bodyEnd = segments.reduce((size, { data }) => size + SEGMENT_HEADER_SIZE + data.length, HEADER_SIZE);
  const checksumEnd = alignUp(bodyEnd + 1, 16);
  const bytes = new Uint8Array(checksumEnd + DIGEST_SIZE);
  const view = viewOf(bytes);
  bytes.set([IMAGE_MAGIC, segments.length, SPI_MODE_DIO, Math.log2(flashSize / MEGABYTE) << 4]);
  view.setUint32(4, entry, true);
  bytes[8] = NO_WRITE_PROTECT_PIN;
  view.setUint16(12, ESP32_S2, true);
  bytes[23] = 1;
  let position = HEADER_SIZE;
  for (const { address, data } of segments) {
    view.setUint32(position, address, true);
    view.setUint32(position + 4, data.length, true);
    bytes.set(data, position + SEGMENT_HEADER_SIZE);
    position += SEGMENT_HEADER_SIZE + data.length;
  }
  bytes[checksumEnd - 1] = checksumOf(segments);
  bytes.set(sha256(bytes.subarray(0, checksumEnd)), checksumEnd);
  return bytes;
}
