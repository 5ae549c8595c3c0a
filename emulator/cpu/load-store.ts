import { isInstructionBus } from '../chip/memory-map';
import { NOT_MEMORY, type Bus } from '../memory/bus';
import type { HostMemory, Size } from '../memory/host-memory';
import { isPeripheral } from '../memory/peripheral-bus';
import { PAGE_SIZE, type Tlb } from '../memory/tlb';
import type { Watchpoints } from '../memory/watchpoints';
import { AccessProfile, MAIN_RAM_SPAN, MAIN_RAM_START, Reach } from './access-profile';
import type { CycleCounter } from './cycle-counter';
import { Cause, DBREAK_NUMBER_SHIFT, DEBUG_LEVEL, DebugCause, DebugTrap, Trap } from './exceptions';
import type { RegionProtection } from './region-protection';
import type { Registers } from './registers';
import { SR } from './special-registers';

/** DBREAKC bits. */
const ON_LOAD = 1 << 30;
const ON_STORE = 1 << 31;
const DBREAK_COUNT = 2;

/** A miss fills this much of the TLB, so that a sweep through memory rarely leaves compiled code. */
const FILL_SIZE = 4096;

/** Loads and stores. Plain memory goes through the TLB; a page with anything to check is never entered there. */
export class LoadStoreUnit {
  readonly profile = new AccessProfile();
  private mainRamIsReachable?: boolean;
  private readonly memory: HostMemory;
  private readonly tlb: Tlb;

  constructor(
    private readonly bus: Bus,
    private readonly registers: Registers,
    private readonly protection: RegionProtection,
    private readonly counter: CycleCounter,
    private readonly watchpoints: Watchpoints,
  ) {
    this.memory = bus.memory;
    this.tlb = bus.tlb;
    this.tlb.onFlush(() => (this.mainRamIsReachable = undefined));
  }

  /** Zero-extended. */
  load(address: number, size: Size): number {
    if (!this.profile.isDirect(address)) this.profile.note(this.registers.pc, Reach.Memory);
    const offset = this.tlb.lookUpRead(address, size);
    return offset === NOT_MEMORY ? this.loadSlowly(address >>> 0, size) : this.memory.read(offset, size);
  }

  store(address: number, size: Size, value: number): void {
    const offset = this.tlb.lookUpWrite(address, size);
    if (offset === NOT_MEMORY) this.storeSlowly(address >>> 0, size, value);
    else this.memory.write(offset, size, value);
  }

  /** Works out how much of main RAM loads may read with no checks. What it depends on ends the slice when it changes. */
  refreshDirectSpan(): number {
    this.mainRamIsReachable ??=
      this.bus.isAllReachable({ start: MAIN_RAM_START, end: MAIN_RAM_START + MAIN_RAM_SPAN }) &&
      !this.watchpoints.covers(MAIN_RAM_START, MAIN_RAM_SPAN + 3, 'read');
    const isWatched = this.watcherOf(MAIN_RAM_START, MAIN_RAM_SPAN + 3, ON_LOAD) !== undefined;
    return (this.profile.directSpan = this.mainRamIsReachable && !isWatched ? MAIN_RAM_SPAN : 0);
  }

  /** Sends accesses near a data breakpoint down the slow path. */
  dataBreakpointChanged(index: number): void {
    const { sr } = this.registers;
    if (sr[SR.DBREAKC + index] & (ON_LOAD | ON_STORE)) this.tlb.evict(sr[SR.DBREAKA + index]);
  }

  /** Whether a data breakpoint watches what is not reached through the TLB: literals, or peripheral registers. */
  get watchesMoreThanRam(): boolean {
    const { sr } = this.registers;
    for (let index = 0; index < DBREAK_COUNT; index++) {
      const address = sr[SR.DBREAKA + index] >>> 0;
      const isOn = (sr[SR.DBREAKC + index] & (ON_LOAD | ON_STORE)) !== 0;
      if (isOn && (isInstructionBus(address) || isPeripheral(address))) return true;
    }
    return this.watchpoints.coversLiterals;
  }

  private loadSlowly(address: number, size: Size): number {
    this.check(address, size, ON_LOAD, Cause.LoadProhibited);
    this.watchpoints.notice(address, size, 'read', 'cpu');
    if (address & (size - 1)) {
      let value = 0;
      for (let byte = 0; byte < size; byte++) value |= this.readAligned((address + byte) >>> 0, 1) << (byte * 8);
      return value;
    }
    return this.readAligned(address, size);
  }

  private storeSlowly(address: number, size: Size, value: number): void {
    this.check(address, size, ON_STORE, Cause.StoreProhibited);
    this.watchpoints.notice(address, size, 'write', 'cpu');
    if (address & (size - 1)) {
      for (let byte = 0; byte < size; byte++) this.writeAligned((address + byte) >>> 0, 1, value >> (byte * 8));
    } else {
      this.writeAligned(address, size, value);
    }
  }

  private readAligned(address: number, size: Size): number {
    const offset = this.bus.locate(address, 'read');
    if (offset !== NOT_MEMORY) {
      this.bus.noteAccess(address, offset);
      this.fill(address, 'read');
      return this.memory.read(offset, size);
    }
    this.counter.sync();
    const value = this.bus.readDevice(address, size);
    if (value === undefined) throw new Trap(Cause.LoadStorePIFAddrError, address);
    this.finishDeviceAccess(address);
    return value;
  }

  private writeAligned(address: number, size: Size, value: number): void {
    const offset = this.bus.locate(address, 'write');
    if (offset !== NOT_MEMORY) {
      this.bus.noteAccess(address, offset);
      this.memory.touch(offset, size);
      this.memory.write(offset, size, value);
      return this.fill(address, 'write');
    }
    this.counter.sync();
    if (!this.bus.writeDevice(address, size, value)) throw new Trap(Cause.LoadStoreError, address);
    this.finishDeviceAccess(address);
  }

  private finishDeviceAccess(address: number): void {
    if (!isPeripheral(address)) return;
    this.counter.waitForDevice(this.bus.peripherals.accessTime(address));
    this.profile.note(this.registers.pc, Reach.Devices);
  }

  private check(address: number, size: Size, direction: number, prohibited: number): void {
    const watcher = this.watcherOf(address, size, direction);
    if (watcher !== undefined && this.registers.interruptLevel < DEBUG_LEVEL) {
      throw new DebugTrap(DebugCause.DBREAK | (watcher << DBREAK_NUMBER_SHIFT));
    }
    if (!this.protection.allows('data', address)) throw new Trap(prohibited, address);
    if (this.bus.takesOnlyWords(address)) {
      if (size !== 4) throw new Trap(Cause.LoadStoreError, address);
      if (address & 3) throw new Trap(Cause.LoadStoreAlignment, address);
    }
  }

  /** The data breakpoint that covers any of these bytes. */
  private watcherOf(address: number, size: number, direction: number): number | undefined {
    const { sr } = this.registers;
    for (let index = 0; index < DBREAK_COUNT; index++) {
      const control = sr[SR.DBREAKC + index];
      if (!(control & direction)) continue;
      const ignoredBits = ~control & 0x3f;
      const start = (sr[SR.DBREAKA + index] & ~ignoredBits) >>> 0;
      if (address <= start + ignoredBits && address + size > start) return index;
    }
    return undefined;
  }

  private fill(address: number, access: 'read' | 'write'): void {
    if (this.bus.takesOnlyWords(address) || !this.isPlain(address - (address % PAGE_SIZE), access)) return;
    const start = address - (address % FILL_SIZE);
    for (let page = start; page < start + FILL_SIZE; page += PAGE_SIZE) {
      if (this.isPlain(page, access)) this.bus.enterInTlb(page, access);
    }
  }

  private isPlain(page: number, access: 'read' | 'write'): boolean {
    const watched = this.watcherOf(page, PAGE_SIZE, access === 'read' ? ON_LOAD : ON_STORE) !== undefined;
    return !watched && !this.watchpoints.covers(page, PAGE_SIZE, access) && this.bus.wantsInTlb(page, access);
  }
}
