import { hex } from '../../emulator/core/format';
import { addressOf, BLOCK_NODES, descend, descriptionOf, type ChipNode } from './nodes';

interface Entry {
  readonly node: ChipNode;
  readonly name: string;
  /** The name, the address and the description. */
  readonly text: string;
}

/** So that `GPIO.OUT`, `$gpio.out` and ESP-IDF's `GPIO_OUT_REG` are all the same. */
const normalise = (name: string): string =>
  name
    .toLowerCase()
    .replace(/^\$|_reg$/g, '')
    .replaceAll('.', '_');

let entries: readonly Entry[] | undefined;

function indexOfChip(): readonly Entry[] {
  return (entries ??= BLOCK_NODES.flatMap(descend)
    .filter(({ kind }) => kind !== 'array')
    .map((node) => {
      const name = normalise(node.path);
      return { node, name, text: `${name} ${hex(addressOf(node))} ${descriptionOf(node).toLowerCase()}` };
    }));
}

/** The blocks, registers and fields that match every word, best first. */
export function search(query: string): ChipNode[] {
  const words = query.split(/\s+/).map(normalise).filter(Boolean);
  if (words.length === 0) return [...BLOCK_NODES];
  const whole = words.join('_');
  const rank = ({ name }: Entry): number =>
    [name === whole, name.endsWith(`_${whole}`), words.every((word) => name.includes(word)), true].indexOf(true);
  return indexOfChip()
    .filter(({ text }) => words.every((word) => text.includes(word)))
    .map((entry) => ({ node: entry.node, rank: rank(entry), depth: entry.node.path.split('.').length }))
    .sort((a, b) => a.rank - b.rank || a.depth - b.depth)
    .map(({ node }) => node);
}
