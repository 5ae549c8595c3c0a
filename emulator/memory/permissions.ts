import type { Range } from '../chip/memory-map';
import type { Simulation } from '../core/simulation';
import type { Size } from './host-memory';
import type { Access } from './mmu';
import { isPeripheral } from './peripheral-bus';

/** The addresses that the CPU may not use, for each kind of access. */
export type Denials = Readonly<Record<Access, readonly Range[]>>;

export interface Violation {
  readonly address: number;
  readonly access: Access;
  readonly size: Size;
}

/** Memory protection as the bus applies it. Forbidden pages stay out of the TLB, so allowed ones cost nothing. */
export class Permissions {
  onViolation: (violation: Violation) => void = () => {};
  /** Whether any register is forbidden. */
  guardsPeripherals = false;
  private readonly state;
  private applied: Denials = { read: [], write: [], fetch: [] };

  /** `onChange` gets the ranges that could be read or run, and no longer can. */
  constructor(
    sim: Simulation,
    private readonly onChange: (closed: readonly Range[]) => void,
  ) {
    this.state = sim.keep({ denials: this.applied });
    sim.store.afterRestore(() => this.deny(this.state.denials));
  }

  deny(denials: Denials): void {
    const before = this.applied;
    if (JSON.stringify(denials) === JSON.stringify(before)) return;
    this.applied = this.state.denials = denials;
    this.guardsPeripherals = denials.read.some(({ start }) => isPeripheral(start));
    const newlyDenied = (access: Access): Range[] =>
      denials[access].filter(({ start, end }) => !before[access].some((old) => old.start <= start && old.end >= end));
    this.onChange([...newlyDenied('read'), ...newlyDenied('fetch')]);
  }

  /** Whether all of `length` bytes may be used. */
  allows(address: number, access: Access, length = 1): boolean {
    for (const { start, end } of this.applied[access]) if (address < end && address + length > start) return false;
    return true;
  }

  /** For an access that is being made: reports it if it is forbidden. */
  stops(address: number, access: Access, size: Size): boolean {
    if (this.allows(address, access)) return false;
    this.onViolation({ address, access, size });
    return true;
  }
}
