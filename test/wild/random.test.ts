import { BLOCKS } from '../../emulator/chip/blocks';
import { range } from '../../emulator/chip/pads';
import { checkWorkload } from './checks';
import { codeWorkload, registerWorkload, romWorkload } from './workloads';

/** ESP32S2_SEEDS=30 makes a long run. */
const SEEDS = range(1, Number(process.env.ESP32S2_SEEDS ?? 1));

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
