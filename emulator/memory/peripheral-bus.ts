import type { Block } from '../chip/declare';
import { CACHE_CONTROL, contains, PERIBUS1, PERIBUS2, sizeOf } from '../chip/memory-map';
import { layoutOf } from '../chip/register-layout';
import type { Clock } from '../core/clock';
import { hex } from '../core/format';
import type { Device } from '../core/peripheral';
import type { Simulation } from '../core/simulation';
import type { Ticks } from '../core/time';
import type { Size } from './host-memory';
import { UnmodelledBlocks } from './unmodelled-blocks';

export function isPeripheral(address: number): boolean {
  return contains(PERIBUS1, address) || contains(PERIBUS2, address) || contains(CACHE_CONTROL, address);
}

/** One number for a register on whichever bus: its PeriBus1 address, with the cache's registers after those. */
export function canonicalAddress(address: number): number {
  if (address >= CACHE_CONTROL.start) return PERIBUS1.end + address - CACHE_CONTROL.start;
  return address >= PERIBUS2.start ? PERIBUS1.start + address - PERIBUS2.start : address;
}

/** Blocks start on boundaries of 256 bytes. */
const SLOT_BITS = 8;
const slotOf = (address: number): number => (canonicalAddress(address) - PERIBUS1.start) >> SLOT_BITS;

/** An estimate, not measured on a chip: two cycles on the APB and two to cross into its clock. */
const APB_CYCLES_PER_ACCESS = 4;
/** From here up, blocks sit beside the CPU and answer at once. */
const FIRST_CPU_PERIPHERAL = PERIBUS1.start + sizeOf(PERIBUS2);

/** Routes both peripheral buses to the blocks. */
export class PeripheralBus {
  readonly devices: Device[] = [];
  private readonly slots: (Device | undefined)[] = new Array(slotOf(CACHE_CONTROL.end)).fill(undefined);
  private readonly unmodelled: UnmodelledBlocks;

  constructor(
    private readonly sim: Simulation,
    private readonly apb: Clock,
  ) {
    this.unmodelled = new UnmodelledBlocks(sim);
  }

  attach(device: Device): void {
    const { base, registers } = device.block;
    const lastOffset = layoutOf(registers).at(-1)?.offset ?? 0;
    this.slots.fill(device, slotOf(base), slotOf(base + lastOffset) + 1);
    this.devices.push(device);
  }

  accessTime(address: number): Ticks {
    return canonicalAddress(address) < FIRST_CPU_PERIPHERAL ? APB_CYCLES_PER_ACCESS * this.apb.period : 0;
  }

  /** The word that holds `address`, with no side effects. */
  peek(address: number): number {
    const device = this.slots[slotOf(address)];
    return device ? device.peek(offsetIn(device.block, address)) : this.unmodelled.peek(canonicalAddress(address));
  }

  read(address: number, size: Size): number {
    const word = this.readWord(address);
    return size === 4 ? word | 0 : (word >>> laneShift(address)) & laneMask(size);
  }

  write(address: number, size: Size, value: number): void {
    const word = size === 4 ? value : (value & laneMask(size)) << laneShift(address);
    const device = this.slots[slotOf(address)];
    const otherLanes = size === 4 ? 0 : ~(laneMask(size) << laneShift(address));
    if (!device) return this.unmodelled.write(canonicalAddress(address), word | (this.peek(address) & otherLanes));
    if (!this.isAwake(device)) return;
    const offset = offsetIn(device.block, address);
    // A narrow write leaves the settings in the other bytes as they are.
    const kept = otherLanes && otherLanes & (device.registerAt(offset)?.placed.masks['read-write'] ?? 0);
    device.write(offset, kept ? word | (device.peek(offset) & kept) : word);
  }

  /** A core reset. */
  resetUnmodelled(): void {
    this.unmodelled.reset();
  }

  private readWord(address: number): number {
    const device = this.slots[slotOf(address)];
    if (!device) return this.unmodelled.read(canonicalAddress(address));
    if (!this.isAwake(device)) return 0;
    const offset = offsetIn(device.block, address);
    const placed = device.registerAt(offset)?.placed;
    if (placed?.masks['read-to-pop'] && address < PERIBUS1.end) {
      this.sim.findings.report({
        id: 'fifo-read-on-peribus1',
        cause: `${device.block.name}.${placed.name} was read over PeriBus1, whose speculative reads can lose entries.`,
        fix: `Read it at ${hex(address - PERIBUS1.start + PERIBUS2.start)}, on PeriBus2.`,
      });
    }
    return device.read(offset);
  }

  private isAwake({ block, clocked, heldInReset }: Device): boolean {
    if (clocked && !heldInReset) return true;
    const [id, condition, remedy] = heldInReset
      ? ['block-in-reset', 'is held in reset', `Clear ${block.gate}_RST`]
      : ['block-clock-gated', 'has its clock gated', `Set ${block.gate}_CLK_EN`];
    this.sim.findings.report({
      id,
      cause: `${block.name} ${condition}, so its registers read 0 and ignore writes.`,
      fix: `${remedy} in SYSTEM before using it.`,
    });
    return false;
  }
}

const offsetIn = (block: Block, address: number): number =>
  (canonicalAddress(address) - canonicalAddress(block.base)) & ~3;
const laneShift = (address: number): number => (address & 3) * 8;
const laneMask = (size: Size): number => (size === 1 ? 0xff : 0xffff);
