import type { Block } from '../declare';
import type { ChipReading } from '../summaries/reading';

/** Related blocks, and for each, by name, what it is doing in one line. */
export interface BlockGroup {
  readonly blocks: readonly Block[];
  readonly summaries: Readonly<Record<string, ((chip: ChipReading) => string) | undefined>>;
}
