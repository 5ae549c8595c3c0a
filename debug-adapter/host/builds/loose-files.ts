/** PlatformIO and Arduino leave the parts of flash side by side, with no list of where they go. */
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../../emulator/core/errors';
import type { Segment } from '../../../emulator/firmware/bytes';
import { PARTITION_TABLE_OFFSET, readApp, readFirmware, type Firmware } from '../../../emulator/firmware/firmware';
import { DataSubtype, PartitionType, readPartitionTable } from '../../../emulator/firmware/partition-table';
import { parseFile, readBytes } from '../files';
import { entriesOf, ifFile, newestOf, type Build } from './build';
import { partitionTableOffsetIn } from './idf';

const FILE_SYSTEMS: readonly number[] = [DataSubtype.Spiffs, DataSubtype.Fat, DataSubtype.LittleFs];

interface Parts {
  readonly bootloader?: string;
  readonly partitions?: string;
  readonly fileSystem?: string;
}

function load(app: string, { bootloader, partitions, fileSystem }: Parts): Firmware {
  const address = partitionTableOffsetIn(dirname(app)) ?? PARTITION_TABLE_OFFSET;
  const partitionTable = partitions === undefined ? undefined : { address, data: readBytes(partitions) };
  // A bootloader looks for the table where its own build put it.
  const companions = { partitionTable, bootloader: partitionTable && bootloader ? readBytes(bootloader) : undefined };
  const firmware = parseFile(app, (bytes) => readApp(bytes, companions));
  if (fileSystem === undefined || !partitionTable) return firmware;
  return { ...firmware, flash: [...firmware.flash, ...placeFileSystem(fileSystem, partitionTable.data, firmware)] };
}

/** Where `pio run -t uploadfs` puts it. */
function placeFileSystem(path: string, table: Uint8Array, { flashSize }: Firmware): Segment[] {
  const data = readBytes(path);
  const partition = readPartitionTable(table).findLast(
    ({ type, subtype }) => type === PartitionType.Data && FILE_SYSTEMS.includes(subtype),
  );
  if (!partition) return [];
  if (partition.offset + data.length > flashSize)
    throw new InputError(`${path} goes past the end of the flash. Correct the partition table, and build it again.`);
  if (data.length <= partition.size) return [{ address: partition.offset, data }];
  throw new InputError(`${path} is larger than its partition. Run "pio run -t buildfs" again, or delete it.`);
}

/** `.pio/build/ENV`, or a copy of it. */
export function platformIoBuild(folder: string): Build | undefined {
  const partitions = ifFile(join(folder, 'partitions.bin'));
  const isInPlace = /[\\/]\.pio[\\/]build$/.test(dirname(resolve(folder)));
  // A project may name its program otherwise.
  const names = isInPlace ? /^(firmware\.bin|(?!bootloader\.).*\.elf)$/ : /^firmware\.(bin|elf)$/;
  const stem = isInPlace || partitions ? newestOf(entriesOf(folder, names))?.slice(0, -'.elf'.length) : undefined;
  if (stem === undefined) return undefined;
  const app = ifFile(`${stem}.bin`) ?? `${stem}.elf`;
  const parts: Parts = {
    partitions,
    bootloader: ifFile(join(folder, 'bootloader.bin')),
    fileSystem: newestOf(entriesOf(folder, /^(spiffs|littlefs|fatfs)\.bin$/)),
  };
  const [elf, bootloaderElf] = [`${stem}.elf`, join(folder, 'bootloader.elf')].map(ifFile);
  return { kind: 'PlatformIO', path: folder, app, elf, bootloaderElf, load: () => load(app, parts) };
}

/** A folder with NAME.ino.bin and its fellows. The merged image serves where the parts are missing. */
export function arduinoBuild(folder: string): Build | undefined {
  const newest = newestOf(entriesOf(folder, /\.ino\.(bin|elf|merged\.bin)$/));
  if (newest === undefined) return undefined;
  const file = (suffix: string): string | undefined =>
    ifFile(join(folder, basename(newest).replace(/\.ino\.(bin|elf|merged\.bin)$/, `.ino.${suffix}`)));
  const [elf, partitions, merged] = ['elf', 'partitions.bin', 'merged.bin'].map(file);
  const app = file('bin') ?? elf ?? newest;
  return {
    kind: 'Arduino',
    path: folder,
    app,
    elf,
    load: () =>
      merged !== undefined && (partitions === undefined || app === merged)
        ? parseFile(merged, readFirmware)
        : load(app, { partitions, bootloader: file('bootloader.bin') }),
  };
}
