/** Cargo leaves only an ELF file. The partition table that goes with it is the one that espflash is told to flash. */
import { join } from 'node:path';
import { InputError } from '../../../emulator/core/errors';
import { LIMITS } from '../../../emulator/core/limits';
import type { Segment } from '../../../emulator/firmware/bytes';
import { isPartitionTableOffset, PARTITION_TABLE_OFFSET } from '../../../emulator/firmware/firmware';
import { readPartitionCsv } from '../../../emulator/firmware/partition-csv';
import { buildPartitionTable, readPartitionTable } from '../../../emulator/firmware/partition-table';
import { decodeText, parseFile, resolvePortable, showPath } from '../files';
import { readToml, tomlValue } from '../toml-file';
import { ifFile } from './build';

interface Setting {
  /** The file that has it. */
  readonly source: string;
  readonly value: string;
}

/** The value of a flag of the runner. Cargo splits a runner that is one text at its spaces, and knows no quotes. */
function runnerFlag(cargoConfig: unknown, triple: string, flag: string): unknown {
  const targets = Object.keys(tomlValue(cargoConfig, 'target') ?? {});
  const target = targets.includes(triple) ? triple : targets.find((key) => /^cfg\(.*(xtensa|espidf|none)/.test(key));
  const runner = target && tomlValue(cargoConfig, 'target', target, 'runner');
  const words = typeof runner === 'string' ? runner.split(/\s+/) : Array.isArray(runner) ? runner.map(String) : [];
  const at = words.findIndex((word) => word === flag || word.startsWith(`${flag}=`));
  if (at < 0) return undefined;
  return words[at] === flag ? words[at + 1] : words[at].slice(flag.length + 1);
}

const asSetting = (source: string, value: unknown): Setting | undefined =>
  typeof value === 'string' || typeof value === 'number' ? { source, value: String(value) } : undefined;

/** Finds a setting by its key. A flag overrides espflash.toml, whose keys have been in a section since espflash 4. */
function readSettings(project: string, triple: string): (key: string) => Setting | undefined {
  const paths = [join(project, '.cargo', 'config.toml'), join(project, 'espflash.toml')];
  const [cargoPath, espflashPath] = paths;
  const [cargo, espflash] = paths.map((path) => ifFile(path) && readToml(path));
  return (key) =>
    asSetting(cargoPath, runnerFlag(cargo, triple, `--${key.replaceAll('_', '-')}`)) ??
    asSetting(
      espflashPath,
      tomlValue(espflash, 'idf', key) ?? tomlValue(espflash, 'idf_format_args', key) ?? tomlValue(espflash, key),
    );
}

/** Undefined if the project names none. Throws InputError. */
export function espflashPartitionTable(project: string, triple: string): Segment | undefined {
  const setting = readSettings(project, triple);
  const table = setting('partition_table');
  if (!table) return undefined;
  const path = resolvePortable(project, table.value);
  if (!ifFile(path))
    throw new InputError(
      `${table.source} names the partition table ${showPath(path)}, which is missing. Correct the path.`,
    );
  const offset = setting('partition_table_offset');
  const address = offset ? Number(offset.value) : PARTITION_TABLE_OFFSET;
  if (!isPartitionTableOffset(address))
    throw new InputError(`${offset?.source} has no usable offset for the partition table. Give one such as 0x8000.`);
  const compile = (bytes: Uint8Array): Uint8Array =>
    readPartitionTable(bytes).length > 0 ? bytes : buildPartitionTable(readPartitionCsv(decodeText(bytes), address));
  return { address, data: parseFile(path, compile, LIMITS.textFileBytes) };
}
