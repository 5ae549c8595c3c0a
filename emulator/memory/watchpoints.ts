import { CACHE_CONTROL, isInstructionBus, PERIBUS1 } from '../chip/memory-map';
import { internalOffset, NOT_MEMORY } from './bus';
import { canonicalAddress, isPeripheral } from './peripheral-bus';
import type { Tlb } from './tlb';

export type Direction = 'read' | 'write';

export interface Watchpoint {
  readonly address: number;
  readonly size: number;
  readonly directions: readonly Direction[];
}

/** An access that is about to be made. */
export interface WatchedAccess<W extends Watchpoint = Watchpoint> {
  readonly watchpoint: W;
  readonly direction: Direction;
  readonly by: 'cpu' | 'dma';
}

/** One number for a byte, whichever bus reaches it. Internal memory comes after all addresses. */
function placeOf(address: number): number {
  if (isPeripheral(address)) return canonicalAddress(address);
  const offset = internalOffset(address);
  return offset === NOT_MEMORY ? address : 2 ** 32 + offset;
}

const REGISTER_PLACES = { start: PERIBUS1.start, end: canonicalAddress(CACHE_CONTROL.end - 1) + 1 };

interface Placed {
  readonly watchpoint: Watchpoint;
  readonly start: number;
}

const meets = ({ watchpoint, start }: Placed, place: number, size: number, direction: Direction): boolean =>
  place < start + watchpoint.size && place + size > start && watchpoint.directions.includes(direction);

/** The debugger's data breakpoints. There is no limit to their number or size, and firmware cannot see them. */
export class Watchpoints {
  /** Compiled code has its literals built in, so it would miss these. */
  coversLiterals = false;
  coversRegisters = false;
  private watched: readonly Placed[] = [];
  private listener: (access: WatchedAccess) => void = () => {};

  constructor(private readonly tlb: Tlb) {}

  /** Replaces the whole set. `listener` must not change the chip. */
  set<W extends Watchpoint>(watchpoints: readonly W[], listener: (access: WatchedAccess<W>) => void): void {
    if (watchpoints.length + this.watched.length === 0) return;
    this.watched = watchpoints.map((watchpoint) => ({ watchpoint, start: placeOf(watchpoint.address) }));
    this.listener = listener as (access: WatchedAccess) => void;
    this.coversLiterals = watchpoints.some(
      ({ address, directions }) => isInstructionBus(address) && directions.includes('read'),
    );
    this.coversRegisters = this.watched.some(
      ({ start, watchpoint }) => start < REGISTER_PLACES.end && start + watchpoint.size > REGISTER_PLACES.start,
    );
    this.tlb.flush();
  }

  covers(address: number, size: number, direction: Direction): boolean {
    if (this.watched.length === 0) return false;
    const place = placeOf(address >>> 0);
    return this.watched.some((each) => meets(each, place, size, direction));
  }

  notice(address: number, size: number, direction: Direction, by: WatchedAccess['by']): void {
    if (this.watched.length === 0) return;
    const place = placeOf(address >>> 0);
    for (const each of this.watched) {
      if (meets(each, place, size, direction)) this.listener({ watchpoint: each.watchpoint, direction, by });
    }
  }
}
