// Entries point into these tables, so a small damaged file can ask for the same bytes to be read without end.
import { LIMITS } from '../core/limits';
import { stringAt } from './bytes';

/** Keeps the reading of a table in proportion to its size. */
export class Allowance {
  private left: number;

  constructor(tableSize: number) {
    this.left = tableSize * LIMITS.tableOverlap;
  }

  /** False once it has run out. */
  spend(bytes: number): boolean {
    return (this.left -= bytes) >= 0;
  }
}

/** Names that each end in a NUL, and are each decoded once. */
export class StringTable {
  private readonly known = new Map<number, string | undefined>();
  private readonly allowance: Allowance;

  constructor(private readonly bytes: Uint8Array) {
    this.allowance = new Allowance(bytes.length);
  }

  /** Undefined if it is outside the table, or runs on. */
  at(offset: number): string | undefined {
    if (!this.known.has(offset)) this.known.set(offset, this.read(offset));
    return this.known.get(offset);
  }

  private read(offset: number): string | undefined {
    if (!this.allowance.spend(0)) return undefined;
    const window = this.bytes.subarray(offset, offset + LIMITS.nameLength + 1);
    const length = window.indexOf(0);
    this.allowance.spend(length < 0 ? window.length : length);
    return length < 0 ? undefined : stringAt(window, 0);
  }
}
