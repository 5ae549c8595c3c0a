import type { Range } from '../chip/memory-map';
import { Unreachable, type Bus } from './bus';
import { HOST_ROM, HOST_RTC_FAST, HOST_RTC_SLOW, HOST_SRAM } from './host-memory';

function split(start: number, count: number, size: number): Range[] {
  return Array.from({ length: count }, (_, index) => ({
    start: start + index * size,
    end: start + (index + 1) * size,
  }));
}

const ROM_BLOCKS = split(HOST_ROM.start, 2, 0x1_0000);
const SRAM0_BLOCKS = split(HOST_SRAM.start, 4, 0x2000);
const SRAM1_BLOCKS = split(HOST_SRAM.start + 0x8000, 18, 0x4000);
const SRAM_BLOCKS = [...SRAM0_BLOCKS, ...SRAM1_BLOCKS];

/** The blocks of ROM and SRAM, which can be powered down or lent out. Each argument has a bit a block. */
export class InternalMemory {
  constructor(private readonly bus: Bus) {}

  get rtcFast(): Uint8Array {
    return this.bus.memory.bytes.subarray(HOST_RTC_FAST.start, HOST_RTC_FAST.end);
  }

  powerDown(romBlocks: number, sramBlocks: number): void {
    this.take(ROM_BLOCKS, Unreachable.PoweredDown, romBlocks);
    this.take(SRAM_BLOCKS, Unreachable.PoweredDown, sramBlocks);
    SRAM_BLOCKS.forEach((block, index) => (sramBlocks >> index) & 1 && this.bus.memory.fill(block, 0));
  }

  lend(toCache: number, toTrace: number): void {
    this.take(SRAM0_BLOCKS, Unreachable.LentToCache, toCache);
    this.take(SRAM1_BLOCKS, Unreachable.LentToTrace, toTrace);
  }

  /** A chip reset. Silicon comes up with noise; zeros keep runs repeatable. */
  loseContents(): void {
    this.bus.memory.fill({ start: HOST_SRAM.start, end: HOST_RTC_SLOW.end }, 0);
  }

  private take(blocks: readonly Range[], reason: number, chosen: number): void {
    blocks.forEach((block, index) => this.bus.setUnreachable(block, reason, ((chosen >> index) & 1) !== 0));
  }
}
