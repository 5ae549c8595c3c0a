import { InputError } from '../core/errors';
import { hex } from '../core/format';
import { alignUp, endOf, joinSegments, type Segment } from './bytes';
import { Elf, isElf } from './elf';
import { buildImage, IMAGE_MAGIC, readImage, type EspImage } from './image';
import { buildPartitionTable, PartitionType, readPartitionTable, type Partition } from './partition-table';
import { checkPlacement, isInFlash } from './placement';
import { cutShort, damaged } from './problems';

/** What a machine runs. */
export interface Firmware {
  /** What to program, by flash address. */
  readonly flash: readonly Segment[];
  /** The size of flash chip that it asks for, in bytes. */
  readonly flashSize: number;
  /** The flash address of an app that has no bootloader, and is started as one would start it. */
  readonly directStart?: number;
  /** Set when the firmware was given as an ELF file. */
  readonly elf?: Elf;
}

const MEGABYTE = 1024 * 1024;
const DEFAULT_FLASH_SIZE = 4 * MEGABYTE;
export const MAX_FLASH_SIZE = 128 * MEGABYTE;
const SECTOR = 0x1000;
const BOOTLOADER_OFFSET = 0x1000;
const PARTITION_TABLE_OFFSET = 0x8000;
const APP_OFFSET = 0x1_0000;
/** A large bootloader pushes the partition table up, but not this far. */
const PARTITION_TABLE_SEARCH_END = 0x4_0000;

/** Recognises an ELF, an app image or a whole flash image by its content. Errors are worded to follow a file name. */
export function readFirmware(bytes: Uint8Array): Firmware {
  if (bytes.length === 0) throw new InputError('is empty. Build it again.');
  if (isElf(bytes)) return fromElf(new Elf(bytes));
  if (bytes[0] === IMAGE_MAGIC) {
    const image = readImage(bytes);
    const asFlash = { address: BOOTLOADER_OFFSET, data: bytes };
    const isBootloader = !image.segments.some(isInFlash) && bytes.length >= PARTITION_TABLE_OFFSET - BOOTLOADER_OFFSET;
    const hasTable = isBootloader && findPartitions(flatten([asFlash]), image).length > 0;
    return hasTable ? fromFlashContents([asFlash]) : fromApp(bytes, image);
  }
  if (bytes[BOOTLOADER_OFFSET] === IMAGE_MAGIC) return fromFlashContents([{ address: 0, data: bytes }]);
  throw new InputError(
    'is not firmware: it is no ELF file, app image or flash image. Choose the .elf or .bin file of a build.',
  );
}

/** For firmware that comes with its own bootloader. */
export function fromFlashContents(flash: readonly Segment[]): Firmware {
  const contents = flatten(flash);
  // Later chips keep their bootloader at 0, and reading its header names the chip.
  if (contents[0] === IMAGE_MAGIC) readImage(contents);
  const bootloader = readImage(contents.subarray(BOOTLOADER_OFFSET), `the bootloader at ${hex(BOOTLOADER_OFFSET, 4)}`);
  const apps = findPartitions(contents, bootloader).filter(({ type }) => type === PartitionType.App);
  if (apps.length > 0 && apps.every(({ offset }) => offset >= contents.length))
    throw cutShort('the space before its first app');
  for (const { offset } of apps) {
    if (contents[offset] === IMAGE_MAGIC) readImage(contents.subarray(offset), `the app at ${hex(offset, 4)}`);
  }
  return { flash, flashSize: chipSizeFor(contents.length, bootloader.flashSize) };
}

function flatten(flash: readonly Segment[]): Uint8Array {
  if (flash.some((segment) => endOf(segment) > MAX_FLASH_SIZE)) {
    throw new InputError(
      `reaches past ${MAX_FLASH_SIZE / MEGABYTE} MB, the largest flash chip. Check that it is a flash image.`,
    );
  }
  return joinSegments([{ address: 0, data: new Uint8Array(0) }, ...flash], 0xff).data;
}

function findPartitions(contents: Uint8Array, bootloader: EspImage): Partition[] {
  for (let at = alignUp(BOOTLOADER_OFFSET + bootloader.length, SECTOR); at < PARTITION_TABLE_SEARCH_END; at += SECTOR) {
    const partitions = readPartitionTable(contents.subarray(at, at + SECTOR));
    if (partitions.length > 0) return partitions;
  }
  return [];
}

function chipSizeFor(used: number, stated = DEFAULT_FLASH_SIZE): number {
  return Math.max(stated, 2 ** Math.ceil(Math.log2(used)));
}

function fromElf(elf: Elf): Firmware {
  const program = elf.loadable;
  checkPlacement(program, elf.entry);
  const needed = program.reduce((size, { data }) => size + data.length, APP_OFFSET * 4);
  const app = buildImage(program, elf.entry, chipSizeFor(needed));
  return { ...fromApp(app, readImage(app)), elf };
}

/** Gives a lone app the flash header and the partition table that it expects to find. */
function fromApp(app: Uint8Array, image: EspImage): Firmware {
  if (!image.checksumIsRight) throw damaged('its checksum is wrong');
  checkPlacement(image.segments, image.entry);
  const flashSize = chipSizeFor(APP_OFFSET + image.length, image.flashSize);
  const partitions = buildPartitionTable([
    { label: 'nvs', type: PartitionType.Data, subtype: 2, offset: 0x9000, size: 0x6000 },
    { label: 'phy_init', type: PartitionType.Data, subtype: 1, offset: 0xf000, size: 0x1000 },
    { label: 'factory', type: PartitionType.App, subtype: 0, offset: APP_OFFSET, size: flashSize - APP_OFFSET },
  ]);
  const flash = [
    { address: BOOTLOADER_OFFSET, data: buildImage([], image.entry, flashSize) },
    { address: PARTITION_TABLE_OFFSET, data: partitions },
    { address: APP_OFFSET, data: app.subarray(0, image.length) },
  ];
  return { flash, flashSize, directStart: APP_OFFSET };
}
