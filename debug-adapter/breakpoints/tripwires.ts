import { hex } from '../../emulator/core/format';
import type { Machine } from '../../emulator/machine';
import type { CrashWatcher } from '../crashes/crash-watcher';
import type { Stop } from '../execution/plan';
import type { AccessMonitor } from '../registers/access-monitor';
import type { Places } from '../sources/places';
import type { Breakpoints } from './breakpoints';
import { DataWatcher } from './data-watcher';
import type { Way } from './requested';

interface Parts {
  readonly machine: Machine;
  readonly breakpoints: Breakpoints;
  readonly crashes: CrashWatcher;
  readonly accesses: AccessMonitor;
  readonly places: Places;
}

/** Everything that the user has asked to be stopped by, as one thing for a run or a search to consult. */
export class Tripwires {
  private readonly data: DataWatcher;
  private isArmed = false;
  private own = new Set<number>();
  private extra: readonly number[] = [];

  constructor(private readonly parts: Parts) {
    this.data = new DataWatcher(parts.machine, parts.breakpoints, parts.places);
  }

  /** `extra` are addresses at which the CPU is to stop either way. */
  arm(isArmed: boolean, extra: readonly number[] = []): void {
    this.extra = extra;
    if (isArmed === this.isArmed) return this.setAddresses();
    this.isArmed = isArmed;
    this.refresh();
  }

  /** For when the user's breakpoints have changed. */
  refresh(): void {
    const { breakpoints, crashes, accesses } = this.parts;
    const active = this.isArmed ? breakpoints.active : [];
    crashes.watchFor(active.flatMap((each) => (each.kind === 'crash' ? [each.filter] : [])));
    this.data.arm(this.isArmed);
    accesses.takeHit();
    this.own = new Set(this.isArmed ? [...breakpoints.addresses, ...crashes.addresses] : []);
    this.setAddresses();
  }

  isAt(address: number): boolean {
    return this.own.has(address);
  }

  /** Call it once for each time that the CPU comes to an address. */
  stopAt(address: number, way: Way): Stop | undefined {
    if (!this.own.has(address)) return undefined;
    return this.parts.breakpoints.stopAt(address, way) ?? this.parts.crashes.stopAt(address);
  }

  /** The stop that the last stretch of running has given cause for, other than by its address. */
  take(way: Way): Stop | undefined {
    const stops = [this.data.take(way), this.takeRegisterAccess(way), this.parts.crashes.take(way)];
    return stops.find((stop) => stop !== undefined);
  }

  private takeRegisterAccess(way: Way): Stop | undefined {
    const hit = this.parts.accesses.takeHit();
    if (!hit) return undefined;
    const [action, value] = hit.written === undefined ? ['read', ''] : ['written', ` with ${hex(hit.written)}`];
    // The register comes first, because a narrow column cuts off the end.
    const description = `${hit.register} ${action} by ${this.parts.places.describe(hit.pc)}${value}`;
    return { reason: 'data breakpoint', description, isOverdue: way === 'backwards' };
  }

  private setAddresses(): void {
    this.parts.machine.cpu.breakpoints.set([...this.own, ...this.extra]);
  }
}
