import * as map from '../chip/memory-map';
import { InputError } from '../core/errors';
import { hex } from '../core/format';
import { endOf, type Segment } from './bytes';
import { otherChip } from './problems';

const RAM = [map.DRAM, map.IRAM, map.RTC_FAST_DATA, map.RTC_FAST_CODE, map.RTC_SLOW];
const FLASH = [map.DROM, map.IROM];

const fitsIn = (ranges: readonly map.Range[], segment: Segment): boolean =>
  ranges.some((range) => map.contains(range, segment.address) && endOf(segment) <= range.end);

const isInRam = (segment: Segment): boolean => fitsIn(RAM, segment);
export const isInFlash = (segment: Segment): boolean => fitsIn(FLASH, segment);

/** Where the other Xtensa chips keep code and constants. An ELF names no chip, so its addresses must tell. */
const LANDMARKS: readonly (readonly [chip: string, start: number, end: number])[] = [
  ['ESP32-S3', 0x4200_0000, 0x4400_0000],
  ['ESP32-S3', 0x3c00_0000, 0x3e00_0000],
  ['ESP32-S3', 0x3fc8_8000, 0x3fd0_0000],
  ['ESP32-S3', 0x4037_0000, 0x403e_0000],
  ['ESP32', 0x3f40_0000, 0x3f50_0000],
];

/** Refuses a program that does not fit this chip's memory. */
export function checkPlacement(segments: readonly Segment[], entry: number): void {
  const hasFlashCode = segments.some(startsFlashCode);
  for (const [chip, start, end] of LANDMARKS) {
    const isLandmark = ({ address }: Segment): boolean => address >= start && address < end;
    // The ESP32-S3's instruction RAM is where a very large program for this chip could have code.
    if (segments.some((segment) => isLandmark(segment) && !(isInFlash(segment) && hasFlashCode))) throw otherChip(chip);
  }
  const stray = segments.find((segment) => !isInRam(segment) && !isInFlash(segment));
  if (stray) {
    throw new InputError(
      `has ${stray.data.length} bytes at ${hex(stray.address)}, where an ESP32-S2 has no memory to load them. Link it with an ESP32-S2 linker script.`,
    );
  }
  if (!segments.some((segment) => entry >= segment.address && entry < endOf(segment))) {
    throw new InputError(`starts at ${hex(entry)}, where it has no code. Check the ENTRY of its linker script.`);
  }
}

const startsFlashCode = ({ address }: Segment): boolean =>
  address >= map.IROM.start && address < map.IROM.start + map.MMU_PAGE_SIZE;
