import { limited, Malformed } from './reader';

const MAX_PACK_LENGTH = 256;

/** A demangled type, name or argument. A declarator goes between `left` and `right`. */
export interface Node {
  readonly left: string;
  readonly right?: string;
  /** Of a reference, so that a reference to it can collapse. */
  readonly referent?: Node;
  /** Of a parameter pack, and of anything that is made from one. */
  readonly pack?: readonly Node[];
}

export const word = (left: string): Node => ({ left: limited(left) });

export const textOf = ({ left, right = '', pack }: Node): string => (pack ? listOf(pack) : limited(left + right));

export const listOf = (nodes: readonly Node[]): string => limited(nodes.map(textOf).filter(Boolean).join(', '));

/** Packs within it are opened, so that back references cannot make a tree that doubles at each level. */
export function packOf(nodes: readonly Node[]): Node {
  const pack = nodes.flatMap((node) => node.pack ?? node);
  if (pack.length > MAX_PACK_LENGTH) throw new Malformed();
  return { left: '', pack };
}

export const mapPack = (node: Node, change: (each: Node) => Node): Node =>
  node.pack ? packOf(node.pack.map(change)) : change(node);

const isFunction = ({ right = '' }: Node): boolean => right.startsWith('(');
const isArray = ({ right = '' }: Node): boolean => right.startsWith(' [');

/** `sign` is `*`, `&`, `&&` or `Class::*`. */
export function pointerTo(target: Node, sign: string): Node {
  const isReference = sign.startsWith('&');
  if (isReference && target.referent) return target.left.endsWith('&&') ? pointerTo(target.referent, sign) : target;
  const { left, right = '' } = target;
  const referent = isReference ? target : undefined;
  if (isFunction(target) || isArray(target))
    return { left: limited(`${left}${isArray(target) ? ' ' : ''}(${sign}`), right: `)${right}`, referent };
  return { left: limited(`${left}${sign.endsWith('::*') ? ' ' : ''}${sign}`), right, referent };
}

export function qualified(node: Node, qualifiers: string): Node {
  if (isFunction(node))
    return { left: node.left, right: node.right?.replace(/( &&?)?( noexcept)?$/, `${qualifiers}$&`) };
  return { left: node.left + qualifiers, right: node.right };
}

export function arrayOf(element: Node, length: string): Node {
  const { left, right = '' } = element;
  return { left, right: limited(` [${length}]${isArray(element) ? right.slice(1) : right}`) };
}

export function functionOf(result: Node, parameters: string): Node {
  return { left: result.right ? result.left : `${textOf(result)} `, right: limited(parameters + (result.right ?? '')) };
}
