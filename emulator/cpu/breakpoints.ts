import type { Fault } from './exceptions';

const FILTER_SIZE = 1 << 16;
const NONE = -1;

/** The debugger's instruction breakpoints. There is no limit, and firmware cannot see them. */
export class Breakpoints {
  /** Whether to stop at an instruction that raises this, before its handler is entered. */
  stopsAtFault: (fault: Fault) => boolean = () => false;
  private addresses: ReadonlySet<number> = new Set();
  /** Rules out nearly every address without a hash look-up. */
  private readonly filter = new Uint8Array(FILTER_SIZE);
  private passing = NONE;
  private readonly listeners: ((address: number) => void)[] = [];

  has(address: number): boolean {
    return this.filter[address & (FILTER_SIZE - 1)] !== 0 && this.addresses.has(address >>> 0);
  }

  /** Replaces the whole set. */
  set(addresses: Iterable<number>): void {
    const previous = this.addresses;
    this.addresses = new Set(addresses);
    this.filter.fill(0);
    if (!this.addresses.has(this.passing)) this.passing = NONE;
    for (const address of this.addresses) this.filter[address & (FILTER_SIZE - 1)] = 1;
    for (const address of [...previous, ...this.addresses]) {
      if (previous.has(address) !== this.addresses.has(address))
        for (const listener of this.listeners) listener(address);
    }
  }

  /** Called for each address that gains or loses a breakpoint. */
  onChange(listener: (address: number) => void): void {
    this.listeners.push(listener);
  }

  /** Lets the instruction at `address` run once, even if an interrupt or a window spill comes first. */
  passOnce(address: number): void {
    this.passing = this.has(address) ? address : NONE;
  }

  /** For an address that has a breakpoint. */
  stopsAt(address: number): boolean {
    return address >>> 0 !== this.passing;
  }

  passed(): void {
    this.passing = NONE;
  }
}
