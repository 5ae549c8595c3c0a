import { DRAM } from '../chip/memory-map';

/** The SRAM that is never lent to a cache. Nearly every load is from here, and compiled code reads it directly. */
export const MAIN_RAM_START = DRAM.start + 0x8000;
/** How many addresses from there a whole word can be read at. */
export const MAIN_RAM_SPAN = DRAM.end - MAIN_RAM_START - 3;

/** The widest kind of address that a load or store has used. */
export const Reach = { MainRam: 0, Memory: 1, Devices: 2 } as const;
export type Reach = (typeof Reach)[keyof typeof Reach];

/** Instructions that share an entry only get more general code than they need. */
const ENTRIES = 1 << 19;

/** What the interpreter has seen each load and store do, for the JIT. It never affects results. */
export class AccessProfile {
  /** MAIN_RAM_SPAN, or 0 while loads from there need checking. */
  directSpan = MAIN_RAM_SPAN;
  private readonly reaches = new Uint8Array(ENTRIES);

  isDirect(address: number): boolean {
    return (address - MAIN_RAM_START) >>> 0 < this.directSpan;
  }

  note(pc: number, reach: Reach): void {
    if (this.reaches[pc & (ENTRIES - 1)] < reach) this.reaches[pc & (ENTRIES - 1)] = reach;
  }

  reachOf(pc: number): Reach {
    return this.reaches[pc & (ENTRIES - 1)] as Reach;
  }
}
