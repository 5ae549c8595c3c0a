import { hex } from '../../emulator/core/format';
import type { Machine } from '../../emulator/machine';
import type { WatchedAccess } from '../../emulator/memory/watchpoints';
import type { Stop } from '../execution/plan';
import type { Places } from '../sources/places';
import type { Breakpoints } from './breakpoints';
import type { Breakpoint, DataLocation, Way } from './requested';

type DataBreakpoint = Breakpoint & DataLocation;

interface Hit extends WatchedAccess<DataBreakpoint> {
  readonly pc: number;
  readonly before?: string;
}

/** Larger numbers are more likely addresses or bits. */
const LARGEST_DECIMAL = 0xffff;

/** Stops the chip after an access to what a data breakpoint watches. */
export class DataWatcher {
  private readonly hits = new Map<DataBreakpoint, Hit>();

  constructor(
    private readonly machine: Machine,
    private readonly breakpoints: Breakpoints,
    private readonly places: Places,
  ) {}

  arm(isArmed: boolean): void {
    const { cpu } = this.machine;
    const watched = isArmed ? this.breakpoints.active.filter((each) => each.kind === 'data') : [];
    this.hits.clear();
    cpu.core.watchpoints.set(watched, (access) => {
      const { watchpoint } = access;
      if (!this.hits.has(watchpoint))
        this.hits.set(watchpoint, { ...access, pc: cpu.core.registers.pc, before: this.show(watchpoint) });
      cpu.requestStop();
    });
  }

  take(way: Way): Stop | undefined {
    if (this.hits.size === 0) return undefined;
    const fired = [...this.hits.values()].filter(({ watchpoint }) => this.breakpoints.fires(watchpoint, way));
    this.hits.clear();
    if (fired.length === 0) return undefined;
    return {
      reason: 'data breakpoint',
      description: this.describe(fired[0]),
      breakpointIds: fired.map(({ watchpoint }) => watchpoint.id),
      // Backwards the question is who did it, so the place to stop is that instruction.
      isOverdue: way === 'backwards',
    };
  }

  private describe({ watchpoint, direction, by, pc, before }: Hit): string {
    const who = by === 'dma' ? 'DMA' : this.places.describe(pc);
    if (direction === 'read') return `${watchpoint.label} read by ${who}`;
    const change = before === undefined ? '' : `: ${before} → ${this.show(watchpoint)}`;
    return `${watchpoint.label} written by ${who}${change}`;
  }

  /** What fits in a word, as a number. */
  private show({ address, size }: DataLocation): string | undefined {
    if (size > 4) return undefined;
    const value = this.machine.memory.peek(address, size).reduceRight((sum, byte) => sum * 256 + byte, 0);
    return value > LARGEST_DECIMAL ? hex(value) : String(value);
  }
}
