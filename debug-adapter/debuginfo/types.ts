import type { Entry } from './entry';

/** Keeps damaged types that nest without end from making endless names. */
const MAX_NAME_LENGTH = 400;

interface Named {
  /** As C spells it, in the two parts that stand before and after a declared name. */
  readonly prefix: string;
  readonly suffix?: string;
  readonly isRust?: boolean;
}

export interface IntegerType extends Named {
  readonly kind: 'integer';
  readonly size: number;
  readonly isSigned: boolean;
  readonly style?: 'boolean' | 'character';
  readonly enumerators?: () => readonly { readonly name: string; readonly value: bigint }[];
}

export interface FloatType extends Named {
  readonly kind: 'float';
  readonly size: number;
}

export interface PointerType extends Named {
  readonly kind: 'pointer';
  readonly target: Type;
  /** A C++ reference, which stands for its target. */
  readonly isReference?: boolean;
}

interface ArrayType extends Named {
  readonly kind: 'array';
  readonly element: Type;
  /** Undefined for a flexible member, and for an array of variable length until a frame gives it one. */
  readonly length?: number;
  /** The subrange entry of an array of variable length. */
  readonly bound?: Entry;
}

export interface Member {
  /** Empty for an anonymous struct or union. */
  readonly name: string;
  readonly type: Type;
  readonly bitOffset: number;
  /** Of a bit field. */
  readonly bitSize?: number;
  readonly role?: 'base' | 'static' | 'artificial';
  /** It says where a static member or a virtual base is. */
  readonly entry?: Entry;
  readonly isVirtual?: boolean;
}

export interface Layout {
  readonly size: number;
  readonly members: readonly Member[];
  /** Of a Rust enum. The variant without a value stands for all other values. */
  readonly variants?: {
    readonly discriminant?: Member;
    readonly choices: readonly { readonly value?: bigint; readonly member: Member }[];
  };
  readonly typeArguments: readonly Type[];
}

/** A struct, class or union, or a Rust enum with data. */
interface RecordType extends Named {
  readonly kind: 'record';
  /** Its own qualified name, whatever typedef it is reached by. */
  readonly tag: string;
  /** Undefined if no unit defines it. */
  readonly layout: () => Layout | undefined;
}

interface OtherType extends Named {
  readonly kind: 'void' | 'function' | 'unknown';
}

/** A type with its typedefs and qualifiers folded into its name. */
export type Type = IntegerType | FloatType | PointerType | ArrayType | RecordType | OtherType;

export const POINTER_SIZE = 4;
export const MAX_OBJECT_SIZE = 2 ** 32;
export const VOID: Type = { kind: 'void', prefix: 'void' };
export const UNKNOWN: Type = { kind: 'unknown', prefix: '?' };

export function integerType(
  prefix: string,
  size: number,
  isSigned: boolean,
  style?: IntegerType['style'],
): IntegerType {
  return { kind: 'integer', prefix, size, isSigned, style };
}

export const nameOf = ({ prefix, suffix = '' }: Type): string =>
  (suffix.startsWith('(') && /\w$/.test(prefix) ? `${prefix} ${suffix}` : prefix + suffix).slice(0, MAX_NAME_LENGTH);

export function sizeOf(type: Type): number | undefined {
  if (type.kind === 'integer' || type.kind === 'float') return type.size;
  if (type.kind === 'pointer') return POINTER_SIZE;
  if (type.kind === 'record') return type.layout()?.size;
  if (type.kind !== 'array' || type.length === undefined) return undefined;
  const size = sizeOf(type.element);
  return size === undefined || size * type.length > MAX_OBJECT_SIZE ? undefined : size * type.length;
}

export function pointerTo(target: Type, sign = '*'): PointerType {
  const { prefix, suffix = '', isRust } = target;
  const common = { kind: 'pointer', target, isReference: sign !== '*', isRust } as const;
  if (isRust) return { ...common, prefix: `*${prefix}` };
  const spaced = /[*&]$/.test(prefix) ? prefix : `${prefix} `;
  return /^[[(]/.test(suffix)
    ? { ...common, prefix: `${spaced}(${sign}`, suffix: `)${suffix}` }
    : { ...common, prefix: spaced + sign, suffix };
}

export function arrayOf(element: Type, length?: number, bound?: Entry): ArrayType {
  const { prefix, suffix = '', isRust } = element;
  const name = isRust ? { prefix: `[${prefix}; ${length ?? '_'}]` } : { prefix, suffix: `[${length ?? ''}]${suffix}` };
  return { kind: 'array', ...name, element, length, bound, isRust };
}
