import type { Ticks } from './core/time';

/** Something that the outside does to the board. With the firmware and the options, these decide a run. */
export type Input = { readonly kind: 'serial'; readonly bytes: readonly number[] };

export interface LoggedInput {
  readonly time: Ticks;
  readonly input: Input;
}
