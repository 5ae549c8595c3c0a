import { BLOCKS } from '../../emulator/chip/blocks';
import { range } from '../../emulator/chip/pads';
import { checkWorkload } from './checks';
import { codeWorkload, registerWorkload, romWorkload } from './workloads';

/** ESP32S2_SEEDS=200 makes a long run. */
const seeds = (usual: number) => range(1, Number(process.env.ESP32S2_SEEDS ?? usual));

describe('firmware that has run wild', () => {
  for (const block of BLOCKS) {
    for (const seed of seeds(1))
      it(`accesses ${block.name} at random, seed ${seed}`, () => checkWorkload(registerWorkload(block, seed)));
  }
  for (const seed of seeds(2)) {
    it(`runs random code, seed ${seed}`, () => checkWorkload(codeWorkload(seed)));
    it(`calls the built-in ROM with wild arguments, seed ${seed}`, () => checkWorkload(romWorkload(seed)));
  }
});
