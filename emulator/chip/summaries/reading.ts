import { createView, type ViewOf } from '../../core/register-view';
import type { Block, RegisterMap } from '../declare';
import { layoutOf } from '../register-layout';

export type ClockName = 'cpu' | 'apb' | 'refTick' | 'xtal' | 'digitalRtc8m' | 'slow';

/** All that a summary may know of a chip. */
export interface ChipReading {
  peek(block: Block, offset: number): number;
  hz(clock: ClockName): number;
}

/** The fields of each instance of a register. */
export function readAll<M extends RegisterMap, K extends keyof M & string>(
  chip: ChipReading,
  block: Block<M>,
  key: K,
): Readonly<ViewOf<M[K]>>[] {
  return layoutOf(block.registers)
    .filter((placed) => placed.key === key)
    .map((placed) => createView(placed, Int32Array.of(chip.peek(block, placed.offset)), 0) as unknown as ViewOf<M[K]>);
}

export function read<M extends RegisterMap, K extends keyof M & string>(
  chip: ChipReading,
  block: Block<M>,
  key: K,
): Readonly<ViewOf<M[K]>> {
  return readAll(chip, block, key)[0];
}
