import { sizeOf } from '../chip/memory-map';
import type { Simulation } from '../core/simulation';
import { fromMicroseconds, fromMilliseconds, type Ticks } from '../core/time';
import type { HostMemory } from './host-memory';
import { addressed, repeated, type SpiMemory, type SpiTransaction } from './spi-memory';

export const FlashCommand = {
  WriteStatus: 0x01,
  Program: 0x02,
  Read: 0x03,
  WriteDisable: 0x04,
  ReadStatus: 0x05,
  WriteEnable: 0x06,
  WriteStatus3: 0x11,
  ReadStatus3: 0x15,
  EraseSector: 0x20,
  WriteStatus2: 0x31,
  QuadProgram: 0x32,
  ReadStatus2: 0x35,
  ReadUniqueId: 0x4b,
  VolatileWriteEnable: 0x50,
  EraseHalfBlock: 0x52,
  EraseChip: 0x60,
  ReadId: 0x9f,
  HighPerformance: 0xa3,
  Wake: 0xab,
  PowerDown: 0xb9,
  EraseChipAlternate: 0xc7,
  EraseBlock: 0xd8,
} as const;

/** The plain, fast, dual and quad reads. */
const READS = [FlashCommand.Read, 0x0b, 0x3b, 0x6b, 0xbb, 0xeb, 0xe7];
/** Commands with a four-byte address, and their three-byte twins. */
const WIDE_COMMANDS: Readonly<Record<number, number>> = {
  0x13: 0x03,
  0x0c: 0x0b,
  0x3c: 0x3b,
  0x6c: 0x6b,
  0xbc: 0xbb,
  0xec: 0xeb,
  0x12: 0x02,
  0x34: 0x32,
  0x21: 0x20,
  0xdc: 0xd8,
};

const GIGADEVICE = [0xc8, 0x40];
const UNIQUE_ID = [0xe5, 0x32, 0x52, 0x00, 0x00, 0x00, 0x00, 0x01];
const WRITE_IN_PROGRESS = 1;
const WRITE_ENABLED = 2;
const PROGRAM_PAGE = 256;
export const SECTOR_SIZE = 0x1000;

// Typical times for this class of chip.
const PROGRAM_SETUP_TIME = fromMicroseconds(30);
const PROGRAM_BYTE_TIME = fromMicroseconds(2.5);
const STATUS_WRITE_TIME = fromMilliseconds(5);
const SECTOR_ERASE_TIME = fromMilliseconds(45);
const HALF_BLOCK_ERASE_TIME = fromMilliseconds(120);
const BLOCK_ERASE_TIME = fromMilliseconds(150);
const BLOCK_SIZE = 0x1_0000;
const HURRY = 100;

export type FlashStorage = Pick<HostMemory, 'flash' | 'bytes' | 'fill' | 'copyIn'>;

/** A serial NOR flash chip. Programming only clears bits, and writes keep it busy for a while. */
export class Flash implements SpiMemory {
  readonly size: number;
  private readonly state;
  private isHurried: () => boolean = () => false;

  constructor(
    private readonly sim: Simulation,
    private readonly memory: FlashStorage,
  ) {
    this.size = sizeOf(memory.flash);
    this.state = sim.keep({ status: [0, 0, 0], writeEnabled: false, poweredDown: false, busyUntil: 0 });
    memory.fill(memory.flash, 0xff);
  }

  get jedecId(): readonly number[] {
    return [...GIGADEVICE, Math.log2(this.size)];
  }

  /** A live view; change it only through `load`. */
  get contents(): Uint8Array {
    return this.memory.bytes.subarray(this.memory.flash.start, this.memory.flash.end);
  }

  /** Replaces a range, as a programmer would. */
  load(address: number, data: Uint8Array): void {
    this.memory.copyIn(this.memory.flash.start + address, data);
  }

  /** Writes take a hundredth of their time while this holds. It must depend only on saved state. */
  hurryWhile(condition: () => boolean): void {
    this.isHurried = condition;
  }

  transact(transaction: SpiTransaction): Uint8Array | undefined {
    const { state } = this;
    const isWide = transaction.command in WIDE_COMMANDS;
    const command = isWide ? WIDE_COMMANDS[transaction.command] : transaction.command;
    if (command === FlashCommand.Wake) state.poweredDown = false;
    if (state.poweredDown) return undefined;
    const status = this.readStatus(command);
    if (status !== undefined) return repeated([status], transaction.readLength);
    if (this.busy) return undefined;
    const { address, data } = addressed(transaction, isWide ? 4 : 3);
    if (READS.includes(command)) {
      const contents = this.contents;
      return Uint8Array.from({ length: transaction.readLength }, (_, index) => contents[(address + index) % this.size]);
    }
    if (command === FlashCommand.ReadId) return repeated(this.jedecId, transaction.readLength);
    if (command === FlashCommand.ReadUniqueId) return repeated(UNIQUE_ID, transaction.readLength);
    if (command === FlashCommand.PowerDown) state.poweredDown = true;
    else if (command === FlashCommand.WriteEnable || command === FlashCommand.VolatileWriteEnable)
      state.writeEnabled = true;
    else if (command === FlashCommand.WriteDisable) state.writeEnabled = false;
    else if (state.writeEnabled) this.modify(command, address % this.size, data, transaction.data);
    return undefined;
  }

  private get busy(): boolean {
    return this.sim.now < this.state.busyUntil;
  }

  private readStatus(command: number): number | undefined {
    const { status, writeEnabled } = this.state;
    if (command === FlashCommand.ReadStatus2) return status[1];
    if (command === FlashCommand.ReadStatus3) return status[2];
    if (command !== FlashCommand.ReadStatus) return undefined;
    const settings = status[0] & ~(WRITE_IN_PROGRESS | WRITE_ENABLED);
    return settings | (this.busy ? WRITE_IN_PROGRESS | WRITE_ENABLED : writeEnabled ? WRITE_ENABLED : 0);
  }

  private modify(command: number, address: number, data: Uint8Array, statusBytes: Uint8Array): void {
    switch (command) {
      case FlashCommand.Program:
      case FlashCommand.QuadProgram:
        return this.program(address, data);
      case FlashCommand.EraseSector:
        return this.erase(address, SECTOR_SIZE, SECTOR_ERASE_TIME);
      case FlashCommand.EraseHalfBlock:
        return this.erase(address, BLOCK_SIZE / 2, HALF_BLOCK_ERASE_TIME);
      case FlashCommand.EraseBlock:
        return this.erase(address, BLOCK_SIZE, BLOCK_ERASE_TIME);
      case FlashCommand.EraseChip:
      case FlashCommand.EraseChipAlternate:
        return this.erase(0, this.size, (BLOCK_ERASE_TIME * this.size) / BLOCK_SIZE);
      case FlashCommand.WriteStatus:
        return this.writeStatus(0, statusBytes.subarray(0, 2));
      case FlashCommand.WriteStatus2:
        return this.writeStatus(1, statusBytes.subarray(0, 1));
      case FlashCommand.WriteStatus3:
        return this.writeStatus(2, statusBytes.subarray(0, 1));
    }
  }

  private program(address: number, data: Uint8Array): void {
    const pageStart = address - (address % PROGRAM_PAGE);
    const page = this.contents.slice(pageStart, pageStart + PROGRAM_PAGE);
    // The address wraps within the page.
    data.forEach((byte, index) => (page[(address + index) % PROGRAM_PAGE] &= byte));
    this.load(pageStart, page);
    this.workFor(PROGRAM_SETUP_TIME + PROGRAM_BYTE_TIME * data.length);
  }

  private erase(address: number, size: number, time: Ticks): void {
    const start = this.memory.flash.start + address - (address % size);
    this.memory.fill({ start, end: start + size }, 0xff);
    this.workFor(time);
  }

  private writeStatus(first: number, bytes: Uint8Array): void {
    bytes.forEach((byte, index) => (this.state.status[first + index] = byte));
    this.workFor(STATUS_WRITE_TIME);
  }

  private workFor(time: Ticks): void {
    this.state.writeEnabled = false;
    this.state.busyUntil = this.sim.now + (this.isHurried() ? Math.ceil(time / HURRY) : time);
  }
}
