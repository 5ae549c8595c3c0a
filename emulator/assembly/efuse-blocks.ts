import { FACTORY_EFUSES } from '../chip/efuses';
import { efuseValues, type EfuseSettings } from '../config/efuse-values';
import { EfuseController } from '../peripherals/efuse/efuse-controller';
import { FuseArray, type Burns } from '../peripherals/efuse/fuse-array';
import type { Backbone } from './backbone';

/** The eFuse fields as the hardware last read them. */
export interface Efuses {
  value(field: string): number;
}

export interface EfuseOptions {
  /** Burned before power-on. */
  readonly efuses?: EfuseSettings;
  /** What software burned in earlier runs. */
  readonly burns?: Burns;
}

/** Call it before adding the blocks that use eFuses, so that a reset reloads the fuses first. */
export function addEfuseBlocks(backbone: Backbone, { efuses: initial = {}, burns }: EfuseOptions): FuseArray {
  const { sim, clocks, interrupts } = backbone;
  const fuses = new FuseArray(sim, { ...FACTORY_EFUSES, ...efuseValues(initial) }, burns);
  backbone.attach(new EfuseController(sim, { apb: clocks.apb, interrupt: interrupts.line('EFUSE_INT'), fuses }));
  return fuses;
}
