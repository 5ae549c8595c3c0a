import { CACHE_CONTROL, contains, PERIBUS1, PERIBUS2, ROM, RTC_SLOW_ALIASES, sizeOf } from '../chip/memory-map';
import { gateBits } from '../chip/declare';
import { layoutOf } from '../chip/register-layout';
import { CRYPTO_DMA } from '../chip/registers/crypto-dma';
import { UART_REGISTERS } from '../chip/registers/uart';
import type { Clock } from '../core/clock';
import { hex } from '../core/format';
import type { Device, Gate } from '../core/peripheral';
import type { Shortcut } from '../core/register-bank';
import type { Simulation } from '../core/simulation';
import type { Ticks } from '../core/time';
import type { Size } from './host-memory';
import { UnmodelledBlocks } from './unmodelled-blocks';

// Plain numbers, because this is the hottest path outside compiled code.
const { start: BUS1, end: BUS1_END } = PERIBUS1;
const { start: BUS2, end: BUS2_END } = PERIBUS2;
const { start: CACHE, end: CACHE_END } = CACHE_CONTROL;
const { start: RTC_MEMORY, end: RTC_MEMORY_END } = RTC_SLOW_ALIASES[0];

export function isPeripheral(address: number): boolean {
  if (address >= CACHE) return address < CACHE_END;
  const onBus1 = address >= BUS2 && address < BUS2_END ? address - BUS2 + BUS1 : address;
  return onBus1 >= BUS1 && onBus1 < BUS1_END && (onBus1 < RTC_MEMORY || onBus1 >= RTC_MEMORY_END);
}

/** One number for a register on whichever bus: its PeriBus1 address, with the cache's registers after those. */
export function canonicalAddress(address: number): number {
  if (address < BUS2) return address;
  return address < CACHE ? address - BUS2 + BUS1 : address - CACHE + BUS1_END;
}

/** Blocks start on boundaries of 256 bytes. */
const SLOT_BITS = 8;
const slotOf = (address: number): number => (canonicalAddress(address) - BUS1) >> SLOT_BITS;

/** An estimate, not measured on a chip: two cycles on the APB and two to cross into its clock. */
const APB_CYCLES_PER_ACCESS = 4;
/** From here up, blocks sit beside the CPU and answer at once. */
const FIRST_CPU_PERIPHERAL = PERIBUS1.start + sizeOf(PERIBUS2);
const isOnApb = (address: number): boolean => canonicalAddress(address) < FIRST_CPU_PERIPHERAL;

/** A device with what each access needs of it, in one shape for all. */
interface Attachment {
  readonly device: Device;
  readonly gate: Gate;
  readonly base: number;
  readonly fifoOffsets: readonly number[];
}

/** Hears of the CPU's register accesses, by canonical address. It must not change the chip or read address registers. */
export interface BusObserver {
  /** Before the write takes effect. */
  writing(address: number, word: number): void;
  /** `read` is called only for these. */
  readonly watchedReads: ReadonlySet<number>;
  read(address: number): void;
}

/** All that the bus works out about one register at one address, to be kept for the next access. */
export interface Route {
  readonly canonical: number;
  readonly isOnApb: boolean;
  readonly gate: Gate;
  readonly register: Shortcut;
}

/** Routes both peripheral buses to the blocks. */
export class PeripheralBus {
  readonly devices: Device[] = [];
  observer?: BusObserver;
  private readonly slots: (Attachment | undefined)[] = new Array(slotOf(CACHE_CONTROL.end)).fill(undefined);
  private readonly unmodelled: UnmodelledBlocks;

  constructor(
    private readonly sim: Simulation,
    private readonly apb: Clock,
  ) {
    this.unmodelled = new UnmodelledBlocks(sim);
  }

  attach(device: Device): void {
    const { base, registers } = device.block;
    const layout = layoutOf(registers);
    const fifoOffsets = layout.filter(({ masks }) => masks['read-to-pop'] !== 0).map(({ offset }) => offset);
    const attachment = { device, gate: device.gate, base: canonicalAddress(base), fifoOffsets };
    this.slots.fill(attachment, slotOf(base), slotOf(base + (layout.at(-1)?.offset ?? 0)) + 1);
    this.devices.push(device);
  }

  get apbAccessTime(): Ticks {
    return APB_CYCLES_PER_ACCESS * this.apb.period;
  }

  accessTime(address: number): Ticks {
    return isOnApb(address) ? this.apbAccessTime : 0;
  }

  onAccessTimeChange(listener: () => void): void {
    this.apb.onChange(listener);
  }

  /** The word that holds `address`, with no side effects. */
  peek(address: number): number {
    const slot = this.slots[slotOf(address)];
    return slot ? slot.device.peek(offsetIn(slot, address)) : this.unmodelled.peek(canonicalAddress(address));
  }

  /** Until when reads of a register give the same and change nothing, short of an event; undefined if they do not. */
  steadyUntil(address: number): Ticks | undefined {
    const slot = this.slots[slotOf(address)];
    if (slot?.device.registerAt(offsetIn(slot, address))?.onRead || this.isWatched(address)) return undefined;
    return this.sim.scheduler.steadyUntil(() => this.peek(address));
  }

  read(address: number, size: Size): number {
    const word = this.readWord(address);
    if (this.isWatched(address)) this.observer?.read(canonicalAddress(address) & ~3);
    return size === 4 ? word | 0 : (word >>> laneShift(address)) & laneMask(size);
  }

  write(address: number, size: Size, value: number): void {
    const slot = this.slots[slotOf(address)];
    const word = size === 4 ? value : this.widen(address, size, value);
    this.observer?.writing(canonicalAddress(address) & ~3, word >>> 0);
    if (!slot) this.unmodelled.write(canonicalAddress(address), word);
    else if (this.isAwake(slot, address)) slot.device.write(offsetIn(slot, address), word);
  }

  /** It may be used for whole words while its gate is open. Undefined where an access needs more care. */
  routeTo(address: number, direction: 'read' | 'write'): Route | undefined {
    const slot = this.slots[slotOf(address)];
    if (!slot || (direction === 'read' && slot.fifoOffsets.includes(offsetIn(slot, address)))) return undefined;
    const register = slot.device.shortcutTo(offsetIn(slot, address), direction);
    return register && { canonical: canonicalAddress(address), isOnApb: isOnApb(address), gate: slot.gate, register };
  }

  /** A core reset. */
  resetUnmodelled(): void {
    this.unmodelled.reset();
  }

  private isWatched(address: number): boolean {
    const watched = this.observer?.watchedReads;
    return watched !== undefined && watched.size > 0 && watched.has(canonicalAddress(address) & ~3);
  }

  /** A narrow write leaves the settings in the other bytes as they are. */
  private widen(address: number, size: Size, value: number): number {
    const slot = this.slots[slotOf(address)];
    const settings = slot ? (slot.device.registerAt(offsetIn(slot, address))?.placed.masks['read-write'] ?? 0) : -1;
    const lanes = laneMask(size) << laneShift(address);
    return ((value << laneShift(address)) & lanes) | (this.peek(address) & settings & ~lanes);
  }

  private readWord(address: number): number {
    const slot = this.slots[slotOf(address)];
    if (!slot) return this.unmodelled.read(canonicalAddress(address));
    if (!this.isAwake(slot, address)) return 0;
    const offset = offsetIn(slot, address);
    if (address < BUS1_END && slot.fifoOffsets.includes(offset)) this.reportFifoRead(slot.device, offset, address);
    return slot.device.read(offset);
  }

  private reportFifoRead(device: Device, offset: number, address: number): void {
    const name = `${device.block.name}.${device.registerAt(offset)?.placed.name}`;
    this.sim.findings.report({
      id: 'fifo-read-on-peribus1',
      cause: `${name} was read over PeriBus1, whose speculative reads can lose entries.`,
      fix: `Read it at ${hex(address - BUS1 + BUS2)}, on PeriBus2.`,
    });
  }

  private isAwake(slot: Attachment, address: number): boolean {
    const { gate, device } = slot;
    if (gate.clocked && !gate.heldInReset) return true;
    const { block } = device;
    if (block.startUpOffsets?.includes(offsetIn(slot, address))) return false;
    // The ROM prints to the UARTs, and resets the crypto DMA, without asking whether they are switched on.
    const isTakenForGranted = block.registers === UART_REGISTERS || block === CRYPTO_DMA;
    if (isTakenForGranted && contains(ROM, this.sim.findings.currentPc())) return false;
    const [id, condition, remedy] = gate.heldInReset
      ? ['block-in-reset', 'is held in reset', `Clear ${gateBits(block).reset}`]
      : ['block-clock-gated', 'has its clock gated', `Set ${gateBits(block).clock}`];
    this.sim.findings.report({
      id,
      place: block.name,
      cause: `${block.name} ${condition}, so its registers read 0 and ignore writes.`,
      fix: `${remedy} in SYSTEM before using it.`,
    });
    return false;
  }
}

const offsetIn = ({ base }: Attachment, address: number): number => (canonicalAddress(address) - base) & ~3;
const laneShift = (address: number): number => (address & 3) * 8;
const laneMask = (size: Size): number => (size === 1 ? 0xff : 0xffff);
