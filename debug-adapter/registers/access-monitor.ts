import { BLOCKS, writePortsOf, type BlockRegister } from '../../emulator/chip/blocks';
import { CACHE_CONTROL, PERIBUS1 } from '../../emulator/chip/memory-map';
import type { PlacedRegister } from '../../emulator/chip/register-layout';
import type { Saveable } from '../../emulator/core/state';
import type { Ticks } from '../../emulator/core/time';
import type { Registers } from '../../emulator/cpu/registers';
import type { Machine } from '../../emulator/machine';
import { canonicalAddress, type BusObserver } from '../../emulator/memory/peripheral-bus';

export interface WatchedRegister extends BlockRegister {
  readonly access: 'read' | 'write';
}

export interface RecordedWrite {
  readonly time: Ticks;
  readonly port: PlacedRegister;
  /** Absent for an edit in the debugger. */
  readonly pc?: number;
  readonly isBeforeReset: boolean;
}

/** An access that a breakpoint asked about. */
export interface Hit {
  readonly pc: number;
  /** The path of the register that was accessed. */
  readonly register: string;
  readonly written?: number;
}

/** The writer and the time of each register in `written`, in turn. */
interface Saved {
  readonly writes: Float64Array;
  readonly lastReset: Ticks;
}

const indexOf = (canonical: number): number => (canonical - PERIBUS1.start) >> 2;
const WORDS = indexOf(canonicalAddress(CACHE_CONTROL.end));
/** In place of a PC. No code is at either address. */
const NOBODY = 0;
const DEBUGGER = 1;

/** Remembers who last wrote each register, and stops the CPU at watched accesses. None of this is the chip's state. */
export class AccessMonitor implements BusObserver, Saveable<Saved> {
  watchedReads = new Set<number>();
  private watchedWrites = new Set<number>();
  private paths = new Map<number, string>();
  private readonly writers = new Uint32Array(WORDS);
  private readonly times = new Float64Array(WORDS);
  /** The indexes of the few registers that have ever been written. */
  private readonly written: number[] = [];
  private readonly isListed = new Uint8Array(WORDS);
  private readonly registers: Registers;
  private lastReset: Ticks = 0;
  private hit?: Hit;

  constructor(private readonly machine: Machine) {
    this.registers = machine.cpu.core.registers;
    machine.bus.peripherals.observer = this;
    machine.onReset(() => (this.lastReset = machine.now));
  }

  writing(address: number, word: number): void {
    this.note(indexOf(address), this.registers.pc);
    if (this.watchedWrites.size > 0 && this.watchedWrites.has(address)) this.stopFor(address, word);
  }

  read(address: number): void {
    this.stopFor(address);
  }

  noteEdit({ block, offset }: { readonly block: string; readonly offset: number }): void {
    const base = BLOCKS.find(({ name }) => name === block)?.base;
    if (base !== undefined) this.note(indexOf(canonicalAddress(base + offset)), DEBUGGER);
  }

  lastWrite(target: BlockRegister): RecordedWrite | undefined {
    const writes = writePortsOf(target).flatMap((port) => {
      const index = indexOf(canonicalAddress(target.block.base + port.offset));
      const [writer, time] = [this.writers[index], this.times[index]];
      if (writer === NOBODY) return [];
      return { time, port, pc: writer === DEBUGGER ? undefined : writer, isBeforeReset: time < this.lastReset };
    });
    return writes.sort((a, b) => b.time - a.time).at(0);
  }

  /** Replaces the whole set. */
  watch(watched: readonly WatchedRegister[]): void {
    this.watchedReads = new Set();
    this.watchedWrites = new Set();
    this.paths = new Map();
    for (const target of watched) {
      const { block, placed, access } = target;
      for (const { name, offset } of access === 'write' ? writePortsOf(target) : [placed]) {
        const address = canonicalAddress(block.base + offset);
        (access === 'write' ? this.watchedWrites : this.watchedReads).add(address);
        this.paths.set(address, `${block.name}.${name}`);
      }
    }
  }

  /** The first watched access since the last call. */
  takeHit(): Hit | undefined {
    const { hit } = this;
    this.hit = undefined;
    return hit;
  }

  save(): Saved {
    const writes = new Float64Array(this.written.length * 2);
    this.written.forEach((index, at) => {
      writes[at * 2] = this.writers[index];
      writes[at * 2 + 1] = this.times[index];
    });
    return { writes, lastReset: this.lastReset };
  }

  restore({ writes, lastReset }: Saved): void {
    this.written.forEach((index, at) => {
      this.writers[index] = writes[at * 2] ?? NOBODY;
      this.times[index] = writes[at * 2 + 1] ?? 0;
    });
    this.lastReset = lastReset;
  }

  private note(index: number, writer: number): void {
    if (!this.isListed[index]) this.written.push(index);
    this.isListed[index] = 1;
    this.writers[index] = writer;
    this.times[index] = this.machine.now;
  }

  private stopFor(address: number, written?: number): void {
    this.hit ??= { pc: this.registers.pc >>> 0, register: this.paths.get(address) ?? '', written };
    this.machine.cpu.requestStop();
  }
}
