import type { MachineOptions } from '../../emulator/machine';
import { BenchChip } from './bench-chip';
import { code } from './encode';

export const START = 0x40030000;
export const VECBASE = 0x40028000;
export const DATA = 0x3ffe0000;

/** Special registers, by their numbers in the ISA. */
export const Special = {
  WINDOWBASE: 72,
  WINDOWSTART: 73,
  EPC1: 177,
  EPC3: 179,
  EPC5: 181,
  EPC6: 182,
  EPC7: 183,
  DEPC: 192,
  EPS3: 195,
  EPS6: 198,
  INTERRUPT: 226,
  PS: 230,
  VECBASE: 231,
  EXCCAUSE: 232,
  DEBUGCAUSE: 233,
  ICOUNT: 236,
  EXCVADDR: 238,
};

/** A chip about to run a few instructions from RAM, in user mode with windows on. Every vector is an endless loop. */
export class CpuBench extends BenchChip {
  readonly registers = this.machine.cpu.core.registers;

  constructor(program: string, values: Record<number, number> = {}, options: Partial<MachineOptions> = {}) {
    super(options);
    for (let vector = 0; vector < 0x400; vector += 0x40) this.place(VECBASE + vector, 'j 0');
    this.place(START, `${program}; j 0`);
    this.registers.pc = START;
    this.registers.sr[Special.VECBASE] = VECBASE;
    this.registers.sr[Special.PS] = 0x40020;
    for (const [register, value] of Object.entries(values)) this.registers.setA(Number(register), value);
  }

  place(address: number, program: string) {
    this.machine.memory.poke(address, code(program));
  }

  /** Runs for this many cycles. */
  run(cycles = 100) {
    this.advance(cycles / 80);
    return this;
  }

  a(register: number) {
    return this.registers.a(register) >>> 0;
  }

  special(name: keyof typeof Special) {
    return this.registers.sr[Special[name]] >>> 0;
  }

  /** The offset of the vector that the CPU has ended up in. */
  get vector() {
    return this.registers.pc - VECBASE;
  }
}
