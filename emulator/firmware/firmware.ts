import { InputError } from '../core/errors';
import { hex } from '../core/format';
import { describeSize, LIMITS } from '../core/limits';
import { alignUp, endOf, joinSegments, wordBytes, type Segment } from './bytes';
import { APP_OFFSET, defaultPartitions } from './default-partitions';
import { Elf, isElf } from './elf';
import { buildImage, IMAGE_MAGIC, readImage, type EspImage } from './image';
import {
  AppSubtype,
  buildPartitionTable,
  firstApp,
  isOtaData,
  PartitionType,
  readPartitionTable,
  type Partition,
} from './partition-table';
import { checkPlacement, isInFlash } from './placement';
import { cutShort, damaged } from './problems';
import { isUf2, readUf2 } from './uf2';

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

/** What a build leaves beside its app. */
export interface AppCompanions {
  readonly bootloader?: Uint8Array;
  readonly partitionTable?: Segment;
}

const MEGABYTE = 1024 * 1024;
const DEFAULT_FLASH_SIZE = 4 * MEGABYTE;
export const SECTOR = 0x1000;
export const ERASED = 0xff;
const BOOTLOADER_OFFSET = 0x1000;
export const PARTITION_TABLE_OFFSET = 0x8000;
/** A large bootloader pushes the partition table up, but not this far. */
const PARTITION_TABLE_SEARCH_END = 0x4_0000;
/** An OTA record with sequence number 1, which selects the first slot: the number, a label, a state and its CRC. */
const FIRST_SLOT_RECORD = [1, -1, -1, -1, -1, -1, -1, 0x4743_989a];

export const isPartitionTableOffset = (address: number): boolean =>
  address % SECTOR === 0 && address > BOOTLOADER_OFFSET && address < PARTITION_TABLE_SEARCH_END;

/** A chip as it comes from the factory. */
export const NO_FIRMWARE: Firmware = { flash: [], flashSize: DEFAULT_FLASH_SIZE };

/** Recognises an ELF, a UF2, an app image or a whole flash image by its content. Errors follow a file name. */
export function readFirmware(bytes: Uint8Array): Firmware {
  if (bytes.length === 0) throw new InputError('is empty. Build it again.');
  if (isElf(bytes)) return readApp(bytes);
  if (isUf2(bytes)) return fromUf2(readUf2(bytes));
  if (bytes[0] === IMAGE_MAGIC) {
    const image = readImage(bytes);
    // A bootloader with a partition table after it, or a program that maps the rest of its image by itself.
    const isForRom = !image.segments.some(isInFlash) && bytes.subarray(image.length).some(isNotPadding);
    return isForRom ? fromFlashContents([{ address: BOOTLOADER_OFFSET, data: bytes }]) : readApp(bytes);
  }
  const looksRandom = hasEncryptedBootloader(bytes);
  const isEncrypted = looksRandom && !bytes.subarray(0, BOOTLOADER_OFFSET).some(isNotPadding);
  if (isEncrypted || bytes[BOOTLOADER_OFFSET] === IMAGE_MAGIC) return fromFlashContents([{ address: 0, data: bytes }]);
  // Without its key, a file that is ciphertext throughout cannot be told from a compressed one.
  const ifEncrypted = looksRandom
    ? ' If it is encrypted, merge it so that it starts at 0 with 4 KB of erased flash: encrypt the files first, and then run "esptool merge-bin".'
    : '';
  throw new InputError(
    `is not firmware: it is no ELF file, UF2 file, app image or flash image. Choose the .elf or .bin file of a build.${ifEncrypted}`,
  );
}

const isNotPadding = (byte: number): boolean => byte !== ERASED && byte !== 0;

/** 256 random bytes have about 162 different values, and the header and texts of a bootloader fewer than 100. */
const hasEncryptedBootloader = (contents: Uint8Array): boolean =>
  new Set(contents.subarray(BOOTLOADER_OFFSET, BOOTLOADER_OFFSET + 256)).size > 135;

/** Addresses are those of flash if there is a bootloader. A file for a UF2 bootloader holds only an app. */
function fromUf2(blocks: readonly Segment[]): Firmware {
  const contents = flatten(blocks);
  const start = blocks.reduce((lowest, { address }) => Math.min(lowest, address), Infinity);
  if (start === BOOTLOADER_OFFSET || contents[start] !== IMAGE_MAGIC) return fromFlashContents(blocks);
  return readApp(contents.subarray(start));
}

/** For firmware that comes with its own bootloader. */
export function fromFlashContents(flash: readonly Segment[]): Firmware {
  const contents = flatten(flash);
  if (hasEncryptedBootloader(contents) && contents[0] !== IMAGE_MAGIC)
    return { flash, flashSize: chipSizeFor(contents.length) };
  // Later chips keep their bootloader at 0, and reading its header names the chip.
  if (contents[0] === IMAGE_MAGIC) readImage(contents);
  const bootloader = readImage(contents.subarray(BOOTLOADER_OFFSET), `the bootloader at ${hex(BOOTLOADER_OFFSET, 4)}`);
  const apps = partitionsIn(contents).filter(({ type }) => type === PartitionType.App);
  if (apps.length > 0 && apps.every(({ offset }) => offset >= contents.length))
    throw cutShort('the space before its first app');
  for (const { offset } of apps) {
    if (contents[offset] === IMAGE_MAGIC) readImage(contents.subarray(offset), `the app at ${hex(offset, 4)}`);
  }
  const flashSize = chipSizeFor(contents.length, bootloader.flashSize);
  return { flash, flashSize, directStart: findDirectStart(contents) };
}

export function checkFlashEnd(end: number): void {
  if (end <= LIMITS.flashBytes) return;
  throw new InputError(
    `reaches past ${describeSize(LIMITS.flashBytes)}, the largest flash chip. Check that it is a flash image.`,
  );
}

/** Flash from address 0 to the end of the last segment. */
export function flatten(flash: readonly Segment[]): Uint8Array {
  for (const segment of flash) checkFlashEnd(endOf(segment));
  return joinSegments([{ address: 0, data: new Uint8Array(0) }, ...flash], ERASED).data;
}

export function partitionsIn(contents: Uint8Array): Partition[] {
  for (let at = BOOTLOADER_OFFSET + SECTOR; at < PARTITION_TABLE_SEARCH_END; at += SECTOR) {
    const partitions = readPartitionTable(contents.subarray(at, at + SECTOR));
    if (partitions.some(({ type, offset }) => type === PartitionType.App && offset > at)) return partitions;
  }
  return [];
}

/** The address of the app, if this flash has the empty bootloader that `readApp` gives a lone app. */
export function findDirectStart(contents: Uint8Array): number | undefined {
  const [magic, segmentCount] = contents.subarray(BOOTLOADER_OFFSET);
  const app = magic === IMAGE_MAGIC && segmentCount === 0 ? firstApp(partitionsIn(contents)) : undefined;
  try {
    return app && readImage(contents.subarray(app.offset)) && app.offset;
  } catch (error) {
    // Firmware or a flashing tool has spoilt it.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function chipSizeFor(used: number, stated = DEFAULT_FLASH_SIZE): number {
  return Math.max(MEGABYTE, stated, 2 ** Math.ceil(Math.log2(used)));
}

/** An ELF or an app image. It gets a flash header and a partition table if its build left none. */
export function readApp(bytes: Uint8Array, companions: AppCompanions = {}): Firmware {
  if (!isElf(bytes)) return fromAppImage(bytes, companions);
  const elf = new Elf(bytes);
  const program = elf.loadable;
  checkPlacement(program, elf.entry);
  const needed = program.reduce((size, { data }) => size + data.length, APP_OFFSET * 4);
  checkFlashEnd(needed);
  const flashSize = chipSizeFor(Math.max(needed, endOfPartitions(companions)));
  return { ...fromAppImage(buildImage(program, elf.entry, flashSize), companions), elf };
}

function endOfPartitions({ partitionTable }: AppCompanions): number {
  const ends = readPartitionTable(partitionTable?.data ?? new Uint8Array()).map(({ offset, size }) => offset + size);
  return Math.min(LIMITS.flashBytes, Math.max(0, ...ends));
}

function fromAppImage(app: Uint8Array, companions: AppCompanions): Firmware {
  const image = readImage(app);
  if (!image.checksumIsRight) throw damaged('its checksum is wrong');
  checkPlacement(image.segments, image.entry);
  const flashSize = chipSizeFor(Math.max(APP_OFFSET + image.length, endOfPartitions(companions)), image.flashSize);
  const table = companions.partitionTable ?? {
    address: PARTITION_TABLE_OFFSET,
    data: buildPartitionTable(defaultPartitions(image.length, flashSize)),
  };
  const partitions = readPartitionTable(table.data);
  const slot = slotFor(image, partitions);
  const firmware = fromFlashContents([
    { address: BOOTLOADER_OFFSET, data: companions.bootloader ?? buildImage([], image.entry, flashSize) },
    table,
    ...partitions.filter(isOtaData).map(({ offset }) => otaDataFor(slot, offset)),
    // With its signature, if it has one.
    { address: slot.offset, data: app.subarray(0, Math.min(slot.size, alignUp(image.length, SECTOR) + SECTOR)) },
  ]);
  return { ...firmware, flashSize: Math.max(flashSize, firmware.flashSize) };
}

function slotFor(image: EspImage, partitions: readonly Partition[]): Partition {
  const slot = firstApp(partitions);
  if (!slot) throw new InputError('has no app partition in the partition table beside it. Build it again.');
  if (image.length <= slot.size) return slot;
  throw new InputError(
    `takes ${image.length} bytes, and its partition has ${slot.size}. Choose a partition table with a larger app partition.`,
  );
}

/** Has the bootloader start the app in `slot`, whatever an earlier update chose. */
function otaDataFor(slot: Partition, address: number): Segment {
  const data = new Uint8Array(2 * SECTOR).fill(ERASED);
  if (slot.subtype === AppSubtype.Ota0) data.set(wordBytes(FIRST_SLOT_RECORD));
  return { address, data };
}
