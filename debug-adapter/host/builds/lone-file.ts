/** Firmware that is one file, with no list of what to flash beside it. */
import { basename, join, resolve } from 'node:path';
import { isElf } from '../../../emulator/firmware/elf';
import { readApp, readFirmware, type Firmware } from '../../../emulator/firmware/firmware';
import { aboutFile, readBytes } from '../files';
import type { Build } from './build';
import { espflashPartitionTable } from './espflash';

const IN_CARGO_TARGET = /^(.*)[\\/]target[\\/](xtensa-[\w-]+)[\\/][^\\/]+(?:[\\/]examples)?[\\/][^\\/]+$/;

/** A file that lies where Cargo put it gets its project's partition table. */
export function loadProgram(path: string, bytes: Uint8Array): Firmware {
  const [, root, triple] = (isElf(bytes) && IN_CARGO_TARGET.exec(resolve(path))) || [];
  if (triple === undefined) return aboutFile(path, () => readFirmware(bytes));
  // A member of a workspace is usually named as its program is.
  const partitionTable =
    espflashPartitionTable(join(root, basename(path)), triple) ?? espflashPartitionTable(root, triple);
  return aboutFile(path, () => readApp(bytes, { partitionTable }));
}

export function elfBuild(kind: Build['kind'], path: string, otherChip?: string): Build {
  return { kind, path, app: path, elf: path, otherChip, load: () => loadProgram(path, readBytes(path)) };
}
