import { MMU_PAGE_SIZE } from '../chip/memory-map';
import { alignUp } from './bytes';
import { AppSubtype, DataSubtype, PartitionType, type Partition } from './partition-table';

export const APP_OFFSET = 0x1_0000;
const CORE_DUMP_SIZE = 0x1_0000;
const SMALLEST_FILE_SYSTEM = 0x2_0000;

const data = (label: string, subtype: number, offset: number, end: number): Partition => ({
  label,
  type: PartitionType.Data,
  subtype,
  offset,
  size: end - offset,
});

/**
 * A table for an app that comes without one, under the labels that SDKs look for. The app gets half of the chip, so
 * that saved files stay where they are while it grows. An app that needs more pushes the file systems out.
 */
export function defaultPartitions(appSize: number, flashSize: number): Partition[] {
  const [half, threeQuarters, coreDump] = [flashSize / 2, (flashSize * 3) / 4, flashSize - CORE_DUMP_SIZE];
  const appEnd = Math.max(half, alignUp(APP_OFFSET + appSize, MMU_PAGE_SIZE));
  const extras = [
    data('vfs', DataSubtype.Fat, appEnd, threeQuarters),
    data('spiffs', DataSubtype.Spiffs, Math.max(appEnd, threeQuarters), coreDump),
  ].filter(({ size }) => size >= SMALLEST_FILE_SYSTEM);
  if (appEnd <= coreDump) extras.push(data('coredump', DataSubtype.CoreDump, coreDump, flashSize));
  const size = (extras.at(0)?.offset ?? flashSize) - APP_OFFSET;
  return [
    data('nvs', DataSubtype.Nvs, 0x9000, 0xf000),
    data('phy_init', DataSubtype.Phy, 0xf000, APP_OFFSET),
    { label: 'factory', type: PartitionType.App, subtype: AppSubtype.Factory, offset: APP_OFFSET, size },
    ...extras,
  ];
}
