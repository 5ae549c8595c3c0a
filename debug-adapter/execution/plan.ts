import type { SourceLine } from '../debuginfo/line-program';

/** Why the chip has stopped. */
export interface Stop {
  readonly reason: 'entry' | 'breakpoint' | 'step' | 'pause';
  readonly description?: string;
  readonly breakpointIds?: readonly number[];
  /** The line to show, where several start at the same address. */
  readonly line?: SourceLine;
}

/** A place in the program. The stack pointer tells one task, and one level of a recursion, from another. */
export interface Goal {
  readonly addresses: readonly number[];
  /** Any, if undefined. */
  readonly stackPointer?: number;
}

/** One instruction or entry to an exception, or a run at full speed. */
export type Move = 'instruction' | Goal;

/** Yields moves for the runner to make. A breakpoint, a pause or a reset can end it at any of them. */
export type Plan<Result = Stop> = Generator<Move, Result, void>;

export function* runForever(): Plan {
  for (;;) yield { addresses: [] };
}

export function* runToEntry(addresses: readonly number[], isThere: () => boolean): Plan {
  do yield { addresses };
  while (!isThere());
  return { reason: 'entry' };
}
