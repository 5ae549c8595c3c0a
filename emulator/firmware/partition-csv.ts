/** A partition table as people write it: name, type, subtype, offset, size and flags on each line. */
import { MMU_PAGE_SIZE } from '../chip/memory-map';
import { InputError } from '../core/errors';
import { hex } from '../core/format';
import { describeSize, LIMITS } from '../core/limits';
import { alignUp } from './bytes';
import { SECTOR } from './firmware';
import { AppSubtype, DataSubtype, MAX_PARTITIONS, PartitionType, type Partition } from './partition-table';

type Names = ReadonlyMap<string, number>;
const named = (values: Record<string, number>): Names => new Map(Object.entries(values));

const NO_SUBTYPE = 6;
const TYPES = named({ app: PartitionType.App, data: PartitionType.Data });
const OTA_SLOTS = Array.from({ length: 16 }, (_, slot) => [`ota_${slot}`, AppSubtype.Ota0 + slot] as const);
const SUBTYPES: Readonly<Partial<Record<number, Names>>> = {
  [PartitionType.App]: named({ factory: AppSubtype.Factory, test: 0x20, ...Object.fromEntries(OTA_SLOTS) }),
  [PartitionType.Data]: named({
    ota: DataSubtype.Ota,
    phy: DataSubtype.Phy,
    nvs: DataSubtype.Nvs,
    coredump: DataSubtype.CoreDump,
    nvs_keys: 4,
    efuse: 5,
    undefined: NO_SUBTYPE,
    esphttpd: 0x80,
    fat: DataSubtype.Fat,
    spiffs: DataSubtype.Spiffs,
    littlefs: DataSubtype.LittleFs,
  }),
};
const FLAGS = named({ encrypted: 1, readonly: 2 });
const UNITS = named({ '': 1, k: 1 << 10, m: 1 << 20 });

function numberOf(text: string): number | undefined {
  const match = /^(0x[\da-f]+|\d+)\s*([km]?)$/.exec(text);
  return match ? Number(match[1]) * (UNITS.get(match[2]) ?? 1) : undefined;
}

function code(field: string, text: string, names: Names = new Map()): number {
  const value = names.get(text) ?? numberOf(text);
  if (value !== undefined && value <= 0xff) return value;
  const choices = [...names.keys()].slice(0, 12);
  throw new InputError(`its ${field} is unknown. Write ${[...choices, 'a number below 256'].join(', ')}.`);
}

function amount(field: string, text: string): number {
  const value = numberOf(text);
  if (value === undefined) throw new InputError(`its ${field} is not a number. Write it as in 0x6000, 24K or 1M.`);
  return value;
}

function flagsOf(text: string): number {
  return text.split(':').reduce((flags, name) => {
    const flag = name === '' ? 0 : FLAGS.get(name.trim());
    if (flag === undefined) throw new InputError('it has an unknown flag. Write encrypted, readonly, or nothing.');
    return flags | flag;
  }, 0);
}

/** `free` is where the partition before it ends. */
function readRow([label, ...rest]: string[], free: number): Partition {
  if (rest.length < 4)
    throw new InputError('it has too few fields. Give name, type, subtype, offset and size, with commas between.');
  const [typeText, subtypeText, offsetText, sizeText, flagsText = ''] = rest.map((field) => field.toLowerCase());
  if (label.includes('\ufffd')) throw new InputError('its name is not UTF-8 text. Save the file as UTF-8.');
  const type = code('type', typeText, TYPES);
  const isApp = type === PartitionType.App;
  const subtype = subtypeText === '' && !isApp ? NO_SUBTYPE : code('subtype', subtypeText, SUBTYPES[type]);
  const alignment = isApp ? MMU_PAGE_SIZE : SECTOR;
  const offset = offsetText === '' ? alignUp(free, alignment) : amount('offset', offsetText);
  const size = amount('size', sizeText);
  if (offset + size > LIMITS.flashBytes)
    throw new InputError(`it ends past ${describeSize(LIMITS.flashBytes)}, the largest flash chip. Make it smaller.`);
  if (offset < free) throw new InputError(`it overlaps what is before it. Move it to ${hex(free, 4)} or later.`);
  if (offset % alignment !== 0)
    throw new InputError(`it is not aligned. Move it to a multiple of ${hex(alignment, 4)}.`);
  return { label, type, subtype, offset, size, flags: flagsOf(flagsText) };
}

/** A partition with no offset follows the one before it, or the table at `tableOffset`. Errors follow a file name. */
export function readPartitionCsv(text: string, tableOffset: number): Partition[] {
  const partitions: Partition[] = [];
  let free = tableOffset + SECTOR;
  text.split(/\r\n?|\n/).forEach((line, index) => {
    // Spreadsheets add quotes, and rows of commas.
    const fields = line.split(',', 6).map((field) => field.replaceAll('"', '').trim());
    if (fields[0].startsWith('#') || fields.every((field) => field === '')) return;
    if (partitions.length === MAX_PARTITIONS)
      throw new InputError(`has more than the ${MAX_PARTITIONS} partitions that a table holds. Remove some.`);
    try {
      const partition = readRow(fields, free);
      partitions.push(partition);
      free = partition.offset + partition.size;
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`cannot be used at line ${index + 1}: ${error.message}`)
        : error;
    }
  });
  if (partitions.some(({ type }) => type === PartitionType.App)) return partitions;
  throw new InputError('has no app partition. Add a line such as "factory, app, factory, , 1M".');
}
