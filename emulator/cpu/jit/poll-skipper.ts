import { isInstructionBus } from '../../chip/memory-map';
import type { Ticks } from '../../core/time';
import { NOT_MEMORY } from '../../memory/bus';
import { isPeripheral } from '../../memory/peripheral-bus';
import type { Breakpoints } from '../breakpoints';
import type { Core } from '../core';
import { decode, type Decoded } from '../decoder';
import { Outcome, type Interpreter } from '../interpreter';
import { fastPathOf } from './window-code';

const MAX_LOOP_LENGTH = 64;
/** Passes of a place between looks. After a find, the loop's last turn and the next wait's first are not worth one. */
const [MIN_BACKOFF, MAX_BACKOFF] = [4, 4096];
/** Places that share an entry are only looked at more or less often. */
const PLACES = 1 << 13;
/** A look costs about as much as running this many turns. */
const WORTHWHILE_TURNS = 32;
/** Instructions between looks for a loop that waits on memory: after a find, and after many looks in vain. */
const [MIN_SAMPLING, MAX_SAMPLING] = [1 << 12, 1 << 20];
const CHANGES_AT_ONCE: Ticks = 0;
/** These use the time, or memory that their operands do not name in the usual way. */
const DEPENDS_ON_MORE = new Set(['rsr.ccount', 'lddr32.p', 'sddr32.p']);

/**
 * Fast-forwards loops that only wait. If one turn of a loop changes no register and no memory, and all that it reads
 * stays the same for a while, then so will every turn in that while: they can be counted instead of run.
 */
export class PollSkipper {
  private readonly ar = new Int32Array(64);
  private readonly sr = new Int32Array(256);
  private readonly backoffs = new Int16Array(PLACES).fill(MIN_BACKOFF);
  private readonly passesLeft = new Int16Array(PLACES).fill(MIN_BACKOFF);
  private sampling = MIN_SAMPLING;
  /** The count of retired instructions then. */
  private lastSample = 0;

  constructor(
    private readonly core: Core,
    private readonly interpreter: Interpreter,
    private readonly breakpoints: Breakpoints,
  ) {}

  private get place(): number {
    return this.core.registers.pc & (PLACES - 1);
  }

  /** For a register read in compiled code: false when it is time to leave it and `consider` the place. */
  letsPass(): boolean {
    const { place } = this;
    return this.passesLeft[place] > 0 && --this.passesLeft[place] > 0;
  }

  /** At a place that may be in such a loop. Looking executes instructions. */
  consider(): void {
    if (this.letsPass()) return;
    const { place } = this;
    const backoff = this.trySkip() ? MIN_BACKOFF : Math.min(this.backoffs[place] * 2, MAX_BACKOFF);
    this.passesLeft[place] = this.backoffs[place] = backoff;
  }

  /** A loop that waits on memory never leaves compiled code, so slices are cut to look at where the CPU is. */
  beginSlice(): void {
    const { counter } = this.core;
    // The count goes down when a snapshot is restored.
    if (Math.abs(counter.instructions - this.lastSample) >= this.sampling) {
      this.sampling = this.trySkip() ? MIN_SAMPLING : Math.min(this.sampling * 2, MAX_SAMPLING);
      this.lastSample = counter.instructions;
    }
    counter.limitSlice(this.lastSample + this.sampling - counter.instructions);
  }

  /** Returns whether it has saved time. */
  private trySkip(): boolean {
    const { registers, counter } = this.core;
    const { cycles, instructions } = counter;
    const start = registers.pc;
    this.ar.set(registers.ar);
    this.sr.set(registers.sr);
    let steadyUntil = Infinity;
    for (let count = 0; count === 0 || registers.pc !== start; count++) {
      if (count === MAX_LOOP_LENGTH || registers.budget <= 0) return false;
      steadyUntil = Math.min(steadyUntil, this.repeatsUntil(registers.pc));
      if (steadyUntil === CHANGES_AT_ONCE) return false;
      if (this.interpreter.step(false) === Outcome.AtBreakpoint) return false;
    }
    if (!equal(this.ar, registers.ar) || !equal(this.sr, registers.sr)) return false;
    return (
      counter.repeat(counter.cycles - cycles, counter.instructions - instructions, steadyUntil) >= WORTHWHILE_TURNS
    );
  }

  /** Until when the instruction at `pc` does the same, given the same registers. */
  private repeatsUntil(pc: number): Ticks {
    const { fetchUnit } = this.core;
    if (!fetchUnit.reaches(pc) || !isInstructionBus(pc) || this.breakpoints.has(pc)) return CHANGES_AT_ONCE;
    const decoded = decode(fetchUnit.fetch(pc | 0));
    const { instruction, compute } = decoded;
    if (instruction.transfer) return this.transferRepeatsUntil(decoded);
    const isOpaque = !compute && !fastPathOf(decoded);
    return isOpaque || DEPENDS_ON_MORE.has(instruction.name) ? CHANGES_AT_ONCE : Infinity;
  }

  private transferRepeatsUntil({ instruction: { transfer }, a: data, b: base, c: offset }: Decoded): Ticks {
    const { registers, bus, counter } = this.core;
    const address = (registers.a(base) + offset) | 0;
    const size = transfer?.size ?? 4;
    if (transfer?.direction === 'store') {
      const host = bus.tlb.lookUpWrite(address, size);
      const isSame = host !== NOT_MEMORY && (bus.memory.read(host, size) ^ registers.a(data)) << (32 - size * 8) === 0;
      return isSame ? Infinity : CHANGES_AT_ONCE;
    }
    if (bus.tlb.lookUpRead(address, size) !== NOT_MEMORY) return Infinity;
    if (!isPeripheral(address >>> 0) || address & (size - 1)) return CHANGES_AT_ONCE;
    if (bus.permissions.guardsPeripherals || this.core.watchpoints.covers(address, size, 'read'))
      return CHANGES_AT_ONCE;
    counter.sync();
    return bus.peripherals.steadyUntil(address >>> 0) ?? CHANGES_AT_ONCE;
  }
}

function equal(a: Int32Array, b: Int32Array): boolean {
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}
