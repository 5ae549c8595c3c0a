import type { Machine } from '../../emulator/machine';
import type { Program } from '../debuginfo/program';
import { Tiling, type Row } from './rows';
import { stretchAt } from './stretches';

export const ADDRESS_SPACE = 2 ** 32;

/** Rows of memory around an address, at which a row is sure to start. */
export class Listing {
  constructor(
    private readonly machine: Machine,
    private readonly program: Program,
    private readonly origin: number,
  ) {}

  /** `count` rows, from the one that is `first` rows after the origin's. Undefined outside the address space. */
  rows(first: number, count: number): (Row | undefined)[] {
    const before: Row[] = [];
    for (let end = this.origin; before.length < -first && end > 0; end = before[before.length - 1].address) {
      const rows = this.rowsAround(end - 1).filter(({ address }) => address < end);
      for (const row of rows.reverse()) before.push(row);
    }
    const after: Row[] = [];
    for (let start = this.origin; after.length < first + count && start < ADDRESS_SPACE;) {
      for (const row of this.rowsFrom(start)) after.push(row);
      start = after[after.length - 1].address + after[after.length - 1].length;
    }
    return Array.from({ length: count }, (_, index) =>
      first + index < 0 ? before[-1 - first - index] : after[first + index],
    );
  }

  private rowsFrom(start: number): Row[] {
    const usual = this.rowsAround(start);
    const rows = usual.some(({ address }) => address === start) ? usual : this.rowsAround(start, start);
    return rows.filter(({ address }) => address >= start);
  }

  private rowsAround(address: number, anchor?: number): Row[] {
    const { memory, cpu } = this.machine;
    const stretch = stretchAt(this.program, memory, address);
    const { rows } = new Tiling(memory, stretch, anchor);
    if (anchor !== undefined || this.origin < stretch.start || this.origin >= stretch.end) return rows;
    // The origin is trusted over a guess. Symbols are trusted over the origin, unless the CPU is there.
    const row = rows.find((each) => each.address === this.origin);
    const isCode = this.origin === cpu.core.registers.pc || (!stretch.module && stretch.kind !== 'data');
    return row?.decoded || (row && !isCode) ? rows : new Tiling(memory, stretch, this.origin).rows;
  }
}
