import { Rng } from '../peripherals/rng';
import { Sha } from '../peripherals/sha/sha';
import type { Backbone } from './backbone';
import type { BaseBlocks } from './base-blocks';

export function addCryptoBlocks(backbone: Backbone, _base: BaseBlocks, seed: number): void {
  const { sim, clocks } = backbone;
  backbone.attach(new Sha(sim, clocks.apb));
  backbone.attach(new Rng(sim, seed));
}
