import type { RegisterBreakpoint } from '../../debug-adapter/protocol-registers';
import type { Access } from '../../emulator/chip/declare';
import {
  fieldsOf,
  hasValue,
  isWritable,
  registerPathOf,
  type ArrayNode,
  type BlockNode,
  type TreeNode,
  type ValueNode,
} from './nodes';
import { formatBits, formatField, formatNumber, WORD_BITS, type Radix } from './numbers';
import type { Readings } from './readings';

/** How a node looks, as plain data, so that only rows that have changed are redrawn. */
export interface Row {
  readonly label: string;
  /** The label is highlighted from here on, because that has changed since the last stop. */
  readonly changedFrom?: number;
  readonly notes: readonly string[];
  readonly icon: string;
  /** A theme colour. */
  readonly colour?: string;
  /** Words for the `when` clauses of the manifest's menus. */
  readonly traits: readonly string[];
}

export interface Scene {
  readonly readings: Readings;
  readonly radix: Radix;
  readonly favourites: readonly string[];
  readonly breakpoints: readonly RegisterBreakpoint[];
}

/** After a longer name, leading zeros would push the value out of a narrow column. */
const MAX_PADDED_NAME = 14;
const DIMMED = 'disabledForeground';
const ACCESS_NOTES: Readonly<Record<Access, string | undefined>> = {
  'read-write': undefined,
  'read-only': 'read-only',
  'write-only': 'write-only',
  'write-1-to-clear': 'write 1 to clear',
  'self-clearing': 'self-clearing',
  'read-to-pop': 'FIFO',
};

const present = (words: readonly (string | false | undefined)[]): string[] =>
  words.filter((word) => typeof word === 'string');

export const formatValue = (node: ValueNode, value: number, radix: Radix): string =>
  node.kind === 'field' ? formatField(value, node.field.field, radix) : formatNumber(value, WORD_BITS, radix);

const unpadded = (text: string): string => text.replace(/\b0x0+(?=[\da-f])/, '0x');

function blockRow({ block }: BlockNode, { readings }: Scene): Row {
  const { summary = block.description, isAsleep, changes = 0 } = readings.stateOf(block) ?? {};
  return {
    label: block.name,
    changedFrom: changes > 0 ? 0 : undefined,
    notes: present([summary, changes > 0 && `${changes} changed`]),
    icon: isAsleep ? 'circle-slash' : 'chip',
    colour: isAsleep ? DIMMED : undefined,
    traits: [],
  };
}

function arrayRow({ block, members }: ArrayNode, { readings }: Scene): Row {
  const changes = members.filter((each) => readings.wordOf(block, each) !== readings.wordOf(block, each, 'previous'));
  return {
    label: members[0].key,
    changedFrom: changes.length > 0 ? 0 : undefined,
    notes: [changes.length > 0 ? `${changes.length} of ${members.length} changed` : `${members.length} registers`],
    icon: 'list-flat',
    traits: [],
  };
}

function valueRow(node: ValueNode, { readings, radix, breakpoints }: Scene): Row {
  const isStored = fieldsOf(node).every(({ field }) => field.description === undefined);
  const watched = breakpoints.filter(({ register }) => register === registerPathOf(node)).map(({ access }) => access);
  const showsBreakpoint = node.kind === 'register' && watched.length > 0;
  const [value, previous] = [readings.valueOf(node), readings.valueOf(node, 'previous')];
  const ownName = node.kind === 'field' ? node.field.name : node.placed.name;
  const name = node.parent?.kind === 'section' ? node.path : ownName;
  const padded = formatValue(node, value, radix);
  const text = name.length > MAX_PADDED_NAME ? unpadded(padded) : padded;
  const label = `${name} = ${text}`;
  const plainIcon = node.kind === 'register' ? 'symbol-numeric' : 'symbol-field';
  return {
    label,
    changedFrom: value === previous ? undefined : label.length - text.length,
    notes: present([
      showsBreakpoint && `breaks on ${watched.sort().join(' and ')}`,
      value !== previous && `was ${unpadded(formatValue(node, previous, radix))}`,
      isStored && 'stored only',
      node.kind === 'field' && `[${formatBits(node.field)}]`,
      node.kind === 'field' && ACCESS_NOTES[node.field.field.access],
    ]),
    icon: showsBreakpoint ? 'debug-breakpoint-data' : isStored ? 'circle-large-outline' : plainIcon,
    colour: showsBreakpoint ? 'debugIcon.breakpointForeground' : isStored ? DIMMED : undefined,
    traits: present(['value', isWritable(node) && 'writable', ...watched.map((access) => `breaks-on-${access}`)]),
  };
}

export function rowOf(node: TreeNode, scene: Scene): Row {
  if (node.kind === 'section')
    return { label: node.id, notes: [], icon: node.id === 'Favourites' ? 'star-full' : 'debug-pause', traits: [] };
  if (node.kind === 'array') return arrayRow(node, scene);
  const row = hasValue(node) ? valueRow(node, scene) : blockRow(node, scene);
  return { ...row, traits: [...row.traits, scene.favourites.includes(node.path) ? 'pinned' : 'pinnable'] };
}
