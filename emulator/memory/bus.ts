import * as map from '../chip/memory-map';
import { contains } from '../chip/memory-map';
import { hex } from '../core/format';
import type { Simulation } from '../core/simulation';
import { DataCache } from './data-cache';
import { DecryptedFlash } from './decrypted-flash';
import { MemoryEncryption } from './encryption';
import {
  HOST_ROM,
  HOST_RTC_FAST,
  HOST_RTC_SLOW,
  HOST_SRAM,
  WATCH_BITS,
  type HostMemory,
  type Size,
} from './host-memory';
import { Mmu, type Access } from './mmu';
import { isPeripheral, type PeripheralBus } from './peripheral-bus';
import { Permissions } from './permissions';
import { NOT_MEMORY, PAGE_SIZE, Tlb } from './tlb';

export { NOT_MEMORY };

/** Thrown when firmware reaches into the ROM and the machine has none. */
export class RomNeeded extends Error {
  constructor(readonly address: number) {
    super(`The firmware uses the chip's ROM (at ${hex(address)}), and none is loaded.`);
  }
}

interface Window {
  readonly range: map.Range;
  readonly host: number;
  readonly executable: boolean;
}

const INTERNAL_WINDOWS: readonly Window[] = [
  { range: map.DRAM, host: HOST_SRAM.start, executable: false },
  { range: map.IRAM, host: HOST_SRAM.start, executable: true },
  { range: map.ROM, host: HOST_ROM.start, executable: true },
  { range: map.ROM_DATA, host: HOST_ROM.end - map.sizeOf(map.ROM_DATA), executable: false },
  { range: map.RTC_FAST_DATA, host: HOST_RTC_FAST.start, executable: false },
  { range: map.RTC_FAST_CODE, host: HOST_RTC_FAST.start, executable: true },
  { range: map.RTC_SLOW, host: HOST_RTC_SLOW.start, executable: true },
  { range: map.RTC_SLOW_ALIASES[0], host: HOST_RTC_SLOW.start, executable: false },
  { range: map.RTC_SLOW_ALIASES[1], host: HOST_RTC_SLOW.start, executable: true },
];

/** The host offset of an address in ROM or internal RAM. */
export function internalOffset(address: number, fetching = false): number {
  for (const { range, host, executable } of INTERNAL_WINDOWS) {
    if (contains(range, address)) return fetching && !executable ? NOT_MEMORY : host + address - range.start;
  }
  return NOT_MEMORY;
}

export function isCached(address: number): boolean {
  return contains(map.IROM, address) || contains(map.DROM, address) || contains(map.EXTERNAL_DATA, address);
}

/** Internal memory can be taken from the CPU in blocks of this size or multiples of it. */
const BLOCK_BITS = 13;

export const Unreachable = { LentToCache: 1, LentToTrace: 2, PoweredDown: 4 } as const;

/** The address space: decides what each address is. Addresses are unsigned. */
export class Bus {
  readonly tlb: Tlb;
  readonly mmu: Mmu;
  readonly dataCache: DataCache;
  readonly decryptedFlash: DecryptedFlash;
  readonly encryption: MemoryEncryption;
  readonly permissions: Permissions;
  private hasRom = false;
  /** Unreachable flags for each block from the start of the ROM. */
  private readonly blocks: Uint8Array;

  constructor(
    private readonly sim: Simulation,
    readonly memory: HostMemory,
    readonly peripherals: PeripheralBus,
  ) {
    this.tlb = new Tlb(memory);
    this.decryptedFlash = new DecryptedFlash(memory, this.tlb);
    this.mmu = new Mmu(sim, memory, this.tlb, this.decryptedFlash);
    this.dataCache = new DataCache(sim, memory, this.tlb);
    this.encryption = new MemoryEncryption(sim, memory, this.decryptedFlash, this.dataCache);
    this.permissions = new Permissions(sim, (closed) => this.close(closed));
    this.blocks = sim.keep({ blocks: new Uint8Array(blockOf(HOST_RTC_SLOW.end)) }).blocks;
    sim.store.add(memory);
    sim.store.afterRestore(() => this.tlb.flush());
    memory.onCleaned = () => this.tlb.flushWrites();
  }

  loadRom(image: Uint8Array): void {
    this.memory.bytes.set(image, HOST_ROM.start);
    this.hasRom = true;
  }

  /** The host offset that an access goes to, or NOT_MEMORY. It has no side effects. */
  locate(address: number, access: Access): number {
    if (isPeripheral(address)) return NOT_MEMORY;
    if (isCached(address)) {
      return access === 'fetch' && !map.isInstructionBus(address) ? NOT_MEMORY : this.mmu.locate(address, access);
    }
    return this.permissions.allows(address, access) ? this.locateInternal(address, access) : NOT_MEMORY;
  }

  /** The same for ROM and internal RAM alone, and past the CPU's memory protection, as DMA finds them. */
  locateInternal(address: number, access: Access): number {
    const offset = internalOffset(address, access === 'fetch');
    if (offset === NOT_MEMORY || this.blocks[blockOf(offset)] !== 0) return NOT_MEMORY;
    return offset < HOST_ROM.end && (access === 'write' || !this.hasRom) ? NOT_MEMORY : offset;
  }

  /** Whether the CPU can read all of a range of internal memory. */
  isAllReachable({ start, end }: map.Range): boolean {
    if (!this.permissions.allows(start, 'read', end - start)) return false;
    return this.blocks
      .subarray(blockOf(internalOffset(start)), blockOf(internalOffset(end - 1)) + 1)
      .every((flags) => flags === 0);
  }

  /** The CPU is about to use memory that it found with `locate`. */
  noteAccess(address: number, offset: number): void {
    if (this.isInDataCache(address, offset)) this.dataCache.load(address, offset);
  }

  /** Internal memory on the instruction bus refuses anything but aligned words. */
  takesOnlyWords(address: number): boolean {
    return address >= map.ROM.start && address < map.RTC_FAST_CODE.end;
  }

  /** Whether accesses to this page need no bookkeeping. */
  wantsInTlb(page: number, access: 'read' | 'write'): boolean {
    const offset = this.locate(page, access);
    if (offset === NOT_MEMORY || (access === 'write' && this.memory.watched[offset >> WATCH_BITS])) return false;
    if (!this.permissions.allows(page, access, PAGE_SIZE)) return false;
    return !this.isInDataCache(page, offset) || this.dataCache.holds(page, offset);
  }

  /** For a page beside one that was just used, so that its chunk is already marked as changed. */
  enterInTlb(page: number, access: 'read' | 'write'): void {
    this.tlb.enter(page, this.locate(page, access), access);
  }

  /** Makes every store to a page of host memory go through `HostMemory.touch`, or stops that. */
  watch(page: number, watched: boolean): void {
    const offset = page << WATCH_BITS;
    const isWritable = (offset >= HOST_SRAM.start && offset < HOST_RTC_SLOW.end) || contains(this.memory.psram, offset);
    if (watched && isWritable && !this.memory.watched[page]) this.tlb.flushWrites();
    this.memory.watched[page] = +watched;
  }

  /** A read that `locate` refused. Undefined where nothing answers. */
  readDevice(address: number, size: Size): number | undefined {
    if (this.permissions.stops(address, 'read', size)) return 0;
    if (isPeripheral(address)) return this.peripherals.read(address, size);
    return this.absorb(address, 'read') ? 0 : undefined;
  }

  /** A write that `locate` refused. False if it is to the ROM. */
  writeDevice(address: number, size: Size, value: number): boolean {
    if (this.permissions.stops(address, 'write', size)) return true;
    if (isPeripheral(address)) {
      this.peripherals.write(address, size, value);
    } else if (contains(HOST_ROM, internalOffset(address))) {
      return false;
    } else if (!this.absorb(address, 'write')) {
      // The core posts a write and goes on, so unlike a read it cannot fault.
      this.sim.findings.report({
        id: 'write-to-nothing',
        cause: `Nothing is at ${hex(address)}, so the write to it was lost.`,
        fix: 'Check the pointer, or the linker symbol that it came from.',
      });
    }
    return true;
  }

  /** A fetch that `locate` refused. True if it reads as zeros, which is an illegal instruction. */
  failFetch(address: number): boolean {
    return (
      this.permissions.stops(address, 'fetch', 1) || (map.isInstructionBus(address) && this.absorb(address, 'fetch'))
    );
  }

  /** Takes a range of host memory away from the CPU and DMA for one reason, or gives it back. */
  setUnreachable(range: map.Range, reason: number, unreachable: boolean): void {
    for (let block = blockOf(range.start); block < blockOf(range.end); block++) {
      const flags = unreachable ? this.blocks[block] | reason : this.blocks[block] & ~reason;
      if (flags === this.blocks[block]) continue;
      this.blocks[block] = flags;
      this.tlb.flush();
    }
  }

  /** Code that was compiled from what the CPU may no longer read or run must go. */
  private close(ranges: readonly map.Range[]): void {
    for (const range of ranges) {
      if (map.isInstructionBus(range.start)) this.memory.outdate(internalOffset(range.start), map.sizeOf(range));
    }
    this.tlb.flush();
  }

  private isInDataCache(address: number, offset: number): boolean {
    return contains(this.memory.psram, offset) && contains(map.EXTERNAL_DATA, address);
  }

  /** Handles an access to memory that exists but cannot answer now. */
  private absorb(address: number, access: Access): boolean {
    if (isCached(address)) {
      this.mmu.fault(address, access);
      return true;
    }
    const offset = internalOffset(address);
    if (offset === NOT_MEMORY) return false;
    if (offset < HOST_ROM.end && !this.hasRom) throw new RomNeeded(address);
    const flags = this.blocks[blockOf(offset)];
    const why =
      flags & Unreachable.PoweredDown
        ? 'powered down'
        : `lent to the ${flags & Unreachable.LentToCache ? 'cache' : 'trace unit'}`;
    this.sim.findings.report({
      id: 'memory-unreachable',
      place: `block ${blockOf(offset)}`,
      cause: `The memory at ${hex(address)} is ${why}, so reads give 0 and writes are lost.`,
      fix: 'Keep code and data out of that block in the linker script, or give the block back first.',
    });
    return true;
  }
}

const blockOf = (offset: number): number => (offset - HOST_ROM.start) >> BLOCK_BITS;
