import type { CrashFilter } from '../breakpoints/requested';

export interface Crash {
  /** The filter that stops at it. */
  readonly filter: CrashFilter;
  /** What the manual, or the firmware, calls it. */
  readonly name: string;
  /** In plain words. */
  readonly description: string;
}
