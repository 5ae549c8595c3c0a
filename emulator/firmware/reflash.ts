import { alignUp, endOf, type Segment } from './bytes';
import { chipSizeFor, ERASED, findDirectStart, flatten, partitionsIn, SECTOR, type Firmware } from './firmware';
import { isOtaData, PartitionType, type Partition } from './partition-table';

/**
 * The data partitions that an image only pads over. A merged image has no way to leave a gap, so it holds erased bytes
 * where NVS and file systems go. Blank OTA data is meant: it selects the app that has just been flashed.
 */
function paddedOver(flash: readonly Segment[]): Partition[] {
  const contents = flatten(flash);
  return partitionsIn(contents).filter((partition) => {
    const { type, offset, size } = partition;
    if (type === PartitionType.App || isOtaData(partition) || flash.some(({ address }) => address === offset))
      return false;
    return contents.subarray(offset, offset + size).every((byte) => byte === ERASED);
  });
}

/** What a chip that held `earlier` holds once `firmware` is flashed. Like a flashing tool, it erases whole sectors. */
export function reflash(earlier: Uint8Array, firmware: Firmware): Firmware {
  const { flash } = firmware;
  const flashSize = chipSizeFor(earlier.length, flash.length > 0 ? firmware.flashSize : 0);
  const contents = new Uint8Array(flashSize).fill(ERASED, earlier.length);
  contents.set(earlier);
  const spared = paddedOver(flash).map(({ offset, size }) => ({
    offset,
    data: earlier.subarray(offset, offset + size),
  }));
  for (const segment of flash)
    contents.fill(ERASED, segment.address - (segment.address % SECTOR), alignUp(endOf(segment), SECTOR));
  for (const { address, data } of flash) contents.set(data, address);
  for (const { offset, data } of spared) if (data.length > 0) contents.set(data, offset);
  return { ...firmware, flash: [{ address: 0, data: contents }], flashSize, directStart: findDirectStart(contents) };
}
