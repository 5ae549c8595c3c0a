import type { Machine } from '../../emulator/machine';
import type { BlockReader } from './block-reader';

/** A clock that a block derives from a shared one. */
export interface Output {
  readonly name: string;
  /** Undefined if no source is selected. */
  readonly from?: 'apb' | 'xtal' | 'refTick' | 'rtc8m' | 'pll' | 'apll' | 'cpu';
  readonly divider?: number;
  readonly isStopped?: boolean;
  readonly unit?: string;
}

export type OutputReader = (block: BlockReader, machine: Machine) => Output[];
