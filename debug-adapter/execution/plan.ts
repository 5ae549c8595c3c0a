import type { Ticks } from '../../emulator/core/time';
import type { Site } from '../breakpoints/binding';
import type { Crash } from '../crashes/crash';
import type { SourceLine } from '../debuginfo/line-program';

/** Why the chip has stopped. */
export interface Stop {
  readonly reason:
    'entry' | 'step' | 'pause' | 'exception' | 'breakpoint' | `${'function' | 'instruction' | 'data'} breakpoint`;
  readonly description?: string;
  readonly breakpointIds?: readonly number[];
  readonly crash?: Crash;
  /** The line to show, where several start at the same address. */
  readonly line?: SourceLine;
  /** How many of the innermost inlined functions start here, and count as not entered yet. */
  readonly hiddenInlines?: number;
  /** Its cause is over, and the place to show is one instruction back. */
  readonly isOverdue?: boolean;
}

/** Takes the chip towards a stop, in stretches of virtual time. Undefined if it is not there yet. */
export type Motion = (limit: Ticks) => Stop | undefined;

/** A place in the program. */
export interface Goal {
  readonly addresses: readonly number[];
  /** Asked at those addresses, where another task, another level of a recursion or a bootloader may be passing. */
  isReached(): boolean;
}

/** One instruction or entry to an exception, or a run at full speed. */
export type Move = 'instruction' | Goal;

/** Yields moves for the runner to make. A breakpoint, a pause or a reset can end it at any of them. */
export type Plan<Result = Stop> = Generator<Move, Result, void>;

export function* runForever(): Plan {
  for (;;) yield { addresses: [], isReached: () => false };
}

/** `reached` gives the site that the CPU is at, if its code is loaded. */
export function* runToEntry(sites: readonly Site[], reached: () => Site | undefined): Plan {
  yield { addresses: sites.map(({ address }) => address), isReached: () => reached() !== undefined };
  return { reason: 'entry', hiddenInlines: reached()?.hiddenInlines };
}
