import { RESET_VECTOR } from '../chip/memory-map';
import { CPU_STATE, type HostMemory } from '../memory/host-memory';
import { PS, SPECIAL_REGISTERS, SR } from './special-registers';

/** Byte addresses of the CPU's state in host memory, where compiled code reaches it too. */
export const AR_ADDRESS = CPU_STATE.start;
/** Room after the 64 registers, which compiled code uses so that a window never wraps. */
const AR_TAIL_WORDS = 32;
export const SR_ADDRESS = AR_ADDRESS + (64 + AR_TAIL_WORDS) * 4;
export const PC_ADDRESS = SR_ADDRESS + 256 * 4;
/** Cycles left in the running slice. */
export const BUDGET_ADDRESS = PC_ADDRESS + 4;
/** CCOUNT is this less the budget. */
export const CCOUNT_BASE_ADDRESS = BUDGET_ADDRESS + 4;
export const JIT_STATE_ADDRESS = CCOUNT_BASE_ADDRESS + 4;

export const WINDOW_POSITIONS = 16;
/** While PS.EXCM is set, interrupts up to this level are masked. */
const EXCM_LEVEL = 3;

/** The ISA's CINTLEVEL: interrupts at or below it are masked. */
export const interruptLevelOf = (ps: number): number => Math.max(ps & PS.INTLEVEL, ps & PS.EXCM ? EXCM_LEVEL : 0);

/** The register file. Values are signed 32-bit numbers, except `pc`. */
export class Registers {
  /** The 64 physical address registers. */
  readonly ar: Int32Array;
  readonly sr: Int32Array;
  /** Everything but the address registers. */
  readonly words: Int32Array;

  constructor(memory: HostMemory) {
    this.ar = new Int32Array(memory.buffer, AR_ADDRESS, 64);
    this.sr = new Int32Array(memory.buffer, SR_ADDRESS, 256);
    this.words = new Int32Array(memory.buffer, SR_ADDRESS, (JIT_STATE_ADDRESS - SR_ADDRESS) / 4);
  }

  get pc(): number {
    return this.words[(PC_ADDRESS - SR_ADDRESS) / 4] >>> 0;
  }

  set pc(address: number) {
    this.words[(PC_ADDRESS - SR_ADDRESS) / 4] = address;
  }

  get budget(): number {
    return this.words[(BUDGET_ADDRESS - SR_ADDRESS) / 4];
  }

  set budget(cycles: number) {
    this.words[(BUDGET_ADDRESS - SR_ADDRESS) / 4] = cycles;
  }

  get ccount(): number {
    return (this.words[(CCOUNT_BASE_ADDRESS - SR_ADDRESS) / 4] - this.budget) | 0;
  }

  set ccount(value: number) {
    this.words[(CCOUNT_BASE_ADDRESS - SR_ADDRESS) / 4] = value + this.budget;
  }

  /** Register a0 to a15 of the current window. */
  a(index: number): number {
    return this.ar[(this.sr[SR.WINDOWBASE] * 4 + index) & 63];
  }

  setA(index: number, value: number): void {
    this.ar[(this.sr[SR.WINDOWBASE] * 4 + index) & 63] = value;
  }

  special(number: number): number {
    return number === SR.CCOUNT ? this.ccount : this.sr[number];
  }

  get interruptLevel(): number {
    return interruptLevelOf(this.sr[SR.PS]);
  }

  /** The ISA's CWOE: whether windows overflow and underflow. */
  get windowsEnabled(): boolean {
    return (this.sr[SR.PS] & (PS.WOE | PS.EXCM)) === PS.WOE;
  }

  reset(): void {
    this.ar.fill(0);
    this.sr.fill(0);
    for (const { number, reset } of SPECIAL_REGISTERS) this.sr[number] |= reset;
    this.ccount = 0;
    this.pc = RESET_VECTOR;
  }
}
