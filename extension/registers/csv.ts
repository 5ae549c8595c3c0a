import { nameOfValue } from '../../emulator/chip/field-text';
import { hex } from '../../emulator/core/format';
import { addressOf, descend, hasValue, type ChipNode } from './nodes';
import { formatBits } from './numbers';
import type { Readings } from './readings';

/** A line for each register and field from these nodes down. No name holds a comma, so nothing is quoted. */
export function toCsv(nodes: readonly ChipNode[], readings: Readings): string {
  const lines = nodes
    .flatMap(descend)
    .filter(hasValue)
    .map((node) => {
      const value = readings.valueOf(node);
      const field = node.kind === 'field' ? node.field : undefined;
      const bits = `[${field ? formatBits(field) : '31:0'}]`;
      return [
        node.path,
        hex(addressOf(node)),
        bits,
        hex(value, field ? 1 : 8),
        field && nameOfValue(field.field, value),
      ];
    });
  return [['name', 'address', 'bits', 'value', 'meaning'], ...lines].map((cells) => `${cells.join(',')}\n`).join('');
}
