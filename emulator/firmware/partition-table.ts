import { md5 } from '@noble/hashes/legacy.js';
import { startsWith, stringAt, viewOf } from './bytes';

export interface Partition {
  readonly label: string;
  readonly type: number;
  readonly subtype: number;
  readonly offset: number;
  readonly size: number;
  /** Only for building a table. */
  readonly flags?: number;
}

export const PartitionType = { App: 0, Data: 1 } as const;
export const AppSubtype = { Factory: 0, Ota0: 0x10 } as const;
export const DataSubtype = { Ota: 0, Phy: 1, Nvs: 2, CoreDump: 3, Fat: 0x81, Spiffs: 0x82, LittleFs: 0x83 } as const;

export const isOtaData = ({ type, subtype }: Partition): boolean =>
  type === PartitionType.Data && subtype === DataSubtype.Ota;

/** Where flashing tools put the app: in the first OTA slot if that comes before the factory app. */
export const firstApp = (partitions: readonly Partition[]): Partition | undefined =>
  partitions
    .filter(({ type }) => type === PartitionType.App)
    .sort((a, b) => a.offset - b.offset)
    .at(0);

const ENTRY_SIZE = 32;
const ENTRY_MAGIC = [0xaa, 0x50];
const DIGEST_MAGIC = [0xeb, 0xeb];
export const MAX_PARTITIONS = 95;
const LABEL = { offset: 12, size: 16 };

/** The entries of the table at the start of `bytes`; none if there is no table. */
export function readPartitionTable(bytes: Uint8Array): Partition[] {
  const partitions: Partition[] = [];
  for (let at = 0; at + ENTRY_SIZE <= bytes.length && partitions.length < MAX_PARTITIONS; at += ENTRY_SIZE) {
    const entry = bytes.subarray(at, at + ENTRY_SIZE);
    if (!startsWith(entry, ENTRY_MAGIC)) break;
    partitions.push({
      type: entry[2],
      subtype: entry[3],
      offset: viewOf(entry).getUint32(4, true),
      size: viewOf(entry).getUint32(8, true),
      label: stringAt(entry.subarray(LABEL.offset, LABEL.offset + LABEL.size), 0),
    });
  }
  return partitions;
}

export function buildPartitionTable(partitions: readonly Partition[]): Uint8Array {
  const entriesEnd = partitions.length * ENTRY_SIZE;
  const bytes = new Uint8Array(entriesEnd + ENTRY_SIZE).fill(0xff, entriesEnd);
  partitions.forEach(({ type, subtype, offset, size, label, flags = 0 }, index) => {
    const entry = bytes.subarray(index * ENTRY_SIZE);
    entry.set([...ENTRY_MAGIC, type, subtype]);
    viewOf(entry).setUint32(4, offset, true);
    viewOf(entry).setUint32(8, size, true);
    entry.set(new TextEncoder().encode(label).subarray(0, LABEL.size), LABEL.offset);
    viewOf(entry).setUint32(28, flags, true);
  });
  bytes.set(DIGEST_MAGIC, entriesEnd);
  bytes.set(md5(bytes.subarray(0, entriesEnd)), entriesEnd + 16);
  return bytes;
}
