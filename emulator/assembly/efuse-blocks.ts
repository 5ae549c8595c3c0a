import type { EfuseSettings } from '../config/efuses';
import type { Backbone } from './backbone';

/** The eFuse fields as the hardware last read them. */
export interface Efuses {
  value(field: string): number;
}

export function addEfuseBlocks(_backbone: Backbone, _initial: EfuseSettings = {}): Efuses {
  return { value: () => 0 };
}
