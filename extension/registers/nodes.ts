import { BLOCKS } from '../../emulator/chip/blocks';
import type { Block } from '../../emulator/chip/declare';
import { describeField } from '../../emulator/chip/field-text';
import { layoutOf, type PlacedField, type PlacedRegister } from '../../emulator/chip/register-layout';

interface Common {
  /** Unique in the tree, where a register may appear again in a section. */
  readonly id: string;
  readonly parent?: TreeNode;
}

interface InBlock extends Common {
  readonly block: Block;
  /** `GPIO`, `GPIO.PINn`, `GPIO.PIN4` or `GPIO.PIN4.INT_TYPE`. */
  readonly path: string;
}

export interface SectionNode extends Common {
  readonly kind: 'section';
  readonly id: 'Favourites' | 'Breakpoints';
}

export interface BlockNode extends InBlock {
  readonly kind: 'block';
}

/** A long run of repeated registers, folded into one row. */
export interface ArrayNode extends InBlock {
  readonly kind: 'array';
  readonly members: readonly PlacedRegister[];
}

export interface RegisterNode extends InBlock {
  readonly kind: 'register';
  readonly placed: PlacedRegister;
}

export interface FieldNode extends InBlock {
  readonly kind: 'field';
  readonly placed: PlacedRegister;
  readonly field: PlacedField;
}

export type ValueNode = RegisterNode | FieldNode;
export type ChipNode = BlockNode | ArrayNode | ValueNode;
export type TreeNode = SectionNode | ChipNode;

const MIN_FOLDED = 16;

export const FAVOURITES: SectionNode = { kind: 'section', id: 'Favourites' };
export const BREAKPOINTS: SectionNode = { kind: 'section', id: 'Breakpoints' };
export const BLOCK_NODES: readonly BlockNode[] = BLOCKS.map((block) => ({
  kind: 'block',
  id: block.name,
  path: block.name,
  block,
}));

export const hasValue = (node: TreeNode): node is ValueNode => node.kind === 'register' || node.kind === 'field';
export const registerPathOf = ({ block, placed }: ValueNode): string => `${block.name}.${placed.name}`;
export const addressOf = (node: ChipNode): number =>
  node.block.base + (node.kind === 'block' ? 0 : registersOf(node)[0].offset);
export const fieldsOf = (node: ValueNode): readonly PlacedField[] =>
  node.kind === 'field' ? [node.field] : [...node.placed.fields].sort((a, b) => a.low - b.low);
export const isWritable = (node: ValueNode): boolean =>
  fieldsOf(node).some(({ field }) => field.access !== 'read-only');

export function registersOf(node: ChipNode): readonly PlacedRegister[] {
  return node.kind === 'block' ? layoutOf(node.block.registers) : node.kind === 'array' ? node.members : [node.placed];
}

export function descriptionOf(node: ChipNode): string {
  if (node.kind === 'block') return node.block.description;
  if (node.kind === 'field') return describeField(node.field.field);
  return (node.kind === 'array' ? node.members[0] : node.placed).register.description;
}

function createChildren(parent: ChipNode): ChipNode[] {
  const { block } = parent;
  const named = (name: string, owner = block.name): InBlock => ({
    id: `${parent.id}/${name}`,
    path: `${owner}.${name}`,
    parent,
    block,
  });
  if (parent.kind === 'field') return [];
  if (parent.kind === 'register') {
    const { placed, path } = parent;
    return fieldsOf(parent).map((field) => ({ kind: 'field', ...named(field.name, path), placed, field }));
  }
  const registers = registersOf(parent);
  return registers.flatMap((placed): ChipNode | [] => {
    const isFolded = parent.kind === 'block' && (placed.register.repeat?.count ?? 1) >= MIN_FOLDED;
    if (!isFolded) return { kind: 'register', ...named(placed.name), placed };
    if (placed.index > 0) return [];
    return { kind: 'array', ...named(placed.key), members: registers.filter(({ key }) => key === placed.key) };
  });
}

// The editor knows a row by its object, so each is made once.
const families = new WeakMap<ChipNode, readonly ChipNode[]>();
const copies = new Map<string, ChipNode>();

export function childrenOf(node: ChipNode): readonly ChipNode[] {
  const children = families.get(node) ?? createChildren(node);
  families.set(node, children);
  return children;
}

/** A node and all below it. */
export const descend = (node: ChipNode): ChipNode[] => [node, ...childrenOf(node).flatMap(descend)];

/** The node of a block, a register or a field, in its own place. */
export function nodeAt(path: string): ChipNode | undefined {
  const [blockName, registerName, fieldName] = path.split('.');
  const block = BLOCK_NODES.find((node) => node.path === blockName);
  if (!block || registerName === undefined) return block;
  const register = childrenOf(block)
    .flatMap((node) => (node.kind === 'array' ? childrenOf(node) : node))
    .find((node) => hasValue(node) && node.placed.name === registerName);
  return register && fieldName !== undefined ? childrenOf(register).find((node) => node.path === path) : register;
}

/** The same node again, under a section. */
export function copyInto(parent: SectionNode, path: string): ChipNode | undefined {
  const id = `${parent.id}/${path}`;
  const original = copies.has(id) ? undefined : nodeAt(path);
  if (original) copies.set(id, { ...original, id, parent });
  return copies.get(id);
}
