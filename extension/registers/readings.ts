import type { BlockState } from '../../debug-adapter/protocol-registers';
import type { Block } from '../../emulator/chip/declare';
import { fieldValue, layoutOf, type PlacedRegister } from '../../emulator/chip/register-layout';
import type { ValueNode } from './nodes';

/** One answer from a chip, or the reset state where there is no chip. */
export class Readings {
  constructor(private readonly blocks?: Readonly<Record<string, BlockState>>) {}

  stateOf({ name }: Block): BlockState | undefined {
    return this.blocks?.[name];
  }

  hasValuesOf(block: Block): boolean {
    return !this.blocks || this.stateOf(block)?.values !== undefined;
  }

  wordOf(block: Block, placed: PlacedRegister, when: 'values' | 'previous' = 'values'): number {
    return this.stateOf(block)?.[when]?.[layoutOf(block.registers).indexOf(placed)] ?? placed.resetValue;
  }

  valueOf(node: ValueNode, when: 'values' | 'previous' = 'values'): number {
    const word = this.wordOf(node.block, node.placed, when);
    return node.kind === 'field' ? fieldValue(word, node.field) : word;
  }
}
