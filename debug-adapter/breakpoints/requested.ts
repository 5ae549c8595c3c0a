import type { Watchpoint } from '../../emulator/memory/watchpoints';

export interface Conditions {
  readonly condition?: string;
  readonly hitCondition?: string;
  /** Printed in place of a stop. */
  readonly logMessage?: string;
}

export type CodeLocation =
  | { readonly kind: 'source'; readonly path: string; readonly line: number }
  | { readonly kind: 'function'; readonly name: string }
  | { readonly kind: 'instruction'; readonly address: number };

export interface DataLocation extends Watchpoint {
  readonly kind: 'data';
  /** The expression that it was set on. */
  readonly label: string;
}

export const CRASH_FILTERS = ['exceptions', 'aborts', 'stack-overflows', 'watchdogs', 'findings'] as const;
export type CrashFilter = (typeof CRASH_FILTERS)[number];

export type Wish = (CodeLocation | DataLocation | { readonly kind: 'crash'; readonly filter: CrashFilter }) &
  Conditions;

/** What the client asked for. It outlives a restart. */
export type Breakpoint = Wish & { readonly id: number };

/** Which way the user is going through time. */
export type Way = 'forwards' | 'backwards';
