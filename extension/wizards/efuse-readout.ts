import { EFUSE_BLOCKS, EFUSE_FIELDS } from '../../emulator/chip/efuses';
import { layoutOf } from '../../emulator/chip/register-layout';
import { EFUSE } from '../../emulator/chip/registers/efuse';
import type { ChipFuses } from '../../webviews/efuse-wizard/protocol';
import type { FuseRegisters } from './efuse-watch';

function blocksIn(words: readonly number[]): bigint[] {
  const names = layoutOf(EFUSE.registers).map(({ name }) => name);
  return EFUSE_BLOCKS.map(({ registers }) =>
    registers.reduceRight((bits, name) => (bits << 32n) | BigInt(words[names.indexOf(name)] >>> 0), 0n),
  );
}

const isKeyBlock = (block: number): boolean =>
  EFUSE_FIELDS.some((each) => each.block === block && each.format === 'key');

const withoutKeys = (blocks: readonly bigint[]): string[] =>
  blocks.map((bits, block) => `0x${(isKeyBlock(block) ? BigInt(bits > 0n) : bits).toString(16)}`);

/** What the page may know of a running chip. */
export function readout(registers: FuseRegisters): ChipFuses {
  const [now, atLaunch] = [registers.now, registers.atLaunch].map(blocksIn);
  const burned = now.map((bits, block) => bits & ~atLaunch[block]);
  return { now: withoutKeys(now), atLaunch: withoutKeys(atLaunch), burned: withoutKeys(burned) };
}
