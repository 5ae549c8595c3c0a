import { BLOCKS } from '../../emulator/chip/blocks';
import { SEEDS } from '../support/seeded-random';
import { checkWorkload } from './checks';
import { codeWorkload, registerWorkload, romWorkload } from './workloads';

describe('firmware that has run wild', () => {
  for (const block of BLOCKS) {
    for (const seed of SEEDS)
      it(`accesses ${block.name} at random, seed ${seed}`, () => checkWorkload(registerWorkload(block, seed)));
  }
  for (const seed of SEEDS) {
    it(`runs random code, seed ${seed}`, () => checkWorkload(codeWorkload(seed)));
    it(`calls the built-in ROM with wild arguments, seed ${seed}`, () => checkWorkload(romWorkload(seed)));
  }
});
