/** Addresses from `start` up to but not including `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

const range = (start: number, size: number): Range => ({ start, end: start + size });
const KB = 1024;

export const contains = ({ start, end }: Range, address: number): boolean => address >= start && address < end;
export const sizeOf = ({ start, end }: Range): number => end - start;

export const ROM = range(0x4000_0000, 128 * KB);
export const RESET_VECTOR = 0x4000_0400;
/** The upper half of the ROM, on the data bus. */
export const ROM_DATA = range(0x3ffa_0000, 64 * KB);
export const IRAM = range(0x4002_0000, 320 * KB);
export const DRAM = range(0x3ffb_0000, 320 * KB);
export const RTC_FAST_CODE = range(0x4007_0000, 8 * KB);
export const RTC_FAST_DATA = range(0x3ff9_e000, 8 * KB);
export const RTC_SLOW = range(0x5000_0000, 8 * KB);
/** RTC slow memory also appears among the peripherals, on both buses. */
export const RTC_SLOW_ALIASES = [range(0x3f42_1000, 8 * KB), range(0x6002_1000, 8 * KB)];

/** The windows through which the caches show flash and PSRAM. */
export const IROM: Range = { start: 0x4008_0000, end: 0x4080_0000 };
export const DROM: Range = { start: 0x3f00_0000, end: 0x3f40_0000 };
export const EXTERNAL_DATA: Range = { start: 0x3f50_0000, end: 0x3ff8_0000 };

export const PERIBUS1: Range = { start: 0x3f40_0000, end: 0x3f50_0000 };
export const PERIBUS2: Range = { start: 0x6000_0000, end: 0x600c_0000 };
/** The cache's registers and tables, on PeriBus2 only. */
export const CACHE_CONTROL: Range = { start: 0x6180_0000, end: 0x6180_4000 };

export const isInstructionBus = (address: number): boolean => address >>> 28 === 4;

export const MMU_PAGE_SIZE = 64 * KB;
export const MMU_ENTRIES_PER_BUS = 64;
/** Where each bus of the ICache (three), then of the DCache (three), starts: the order of the MMU table. */
export const CACHE_BUSES = [0x4000_0000, 0x4040_0000, 0x3f00_0000, 0x3fc0_0000, 0x3f80_0000, 0x3f40_0000] as const;

/** The MMU table entry that maps an address in one of the cache windows. */
export function mmuIndexOf(address: number): number {
  const bus = (CACHE_BUSES as readonly number[]).indexOf(address & 0xffc0_0000);
  return bus * MMU_ENTRIES_PER_BUS + ((address >>> 16) & (MMU_ENTRIES_PER_BUS - 1));
}
