import type { SourceLine } from '../debuginfo/line-program';

/** Why the chip has stopped. */
export interface Stop {
  readonly reason: 'entry' | 'breakpoint' | 'data breakpoint' | 'step' | 'pause';
  readonly description?: string;
  readonly breakpointIds?: readonly number[];
  /** The line to show, where several start at the same address. */
  readonly line?: SourceLine;
  /** How many of the innermost inlined functions start here, and count as not entered yet. */
  readonly hiddenInlines?: number;
}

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

export function* runToEntry(goal: Goal): Plan {
  yield goal;
  return { reason: 'entry' };
}
