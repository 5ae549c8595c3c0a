import { LIMITS } from '../../emulator/core/limits';
import { Attribute, BaseEncoding, Tag } from './constants';
import type { Entry } from './entry';
import { Form } from './forms';
import { isExpression } from './lists';
import { once, oncePer } from './memo';
import { entriesNamed, isRecord, qualifiedName } from './names';
import { wrap } from './numbers';
import { offsetNamedBy } from './operations';
import { arrayOf, integerType, MAX_OBJECT_SIZE, nameOf, pointerTo, POINTER_SIZE, UNKNOWN, VOID } from './types';
import type { IntegerType, Layout, Member, Type } from './types';

const MAX_SCALAR_SIZE = 16;
const MAX_DIMENSIONS = 16;

const QUALIFIERS = new Map<number, string>([
  [Tag.const_type, 'const'],
  [Tag.volatile_type, 'volatile'],
  [Tag.restrict_type, 'restrict'],
  [Tag.atomic_type, '_Atomic'],
]);
const POINTER_SIGNS = new Map<number, string>([
  [Tag.pointer_type, '*'],
  [Tag.reference_type, '&'],
  [Tag.rvalue_reference_type, '&&'],
]);
const KEYWORDS = new Map<number, string>([
  [Tag.structure_type, 'struct'],
  [Tag.class_type, 'class'],
  [Tag.union_type, 'union'],
  [Tag.enumeration_type, 'enum'],
]);

const known = new WeakMap<Entry, Type>();
/** How many types each is made from, one within another. Reading the inner ones first hides that from `depth`. */
const heights = new WeakMap<Entry, number>();

/** The type that an entry describes. Members are read when asked for. */
export function readType(entry: Entry, depth = 0): Type {
  let type = known.get(entry);
  if (type || depth > LIMITS.debugNesting) return type ?? UNKNOWN;
  // Only damage makes a type depend on itself other than through a member.
  known.set(entry, UNKNOWN);
  const elsewhere = entry.reference(Attribute.signature);
  type = elsewhere ? readType(elsewhere, depth + 1) : build(entry, depth + 1);
  const inner = elsewhere ?? entry.type;
  const height = ((inner && heights.get(inner)) ?? 0) + 1;
  heights.set(entry, height);
  if (height > LIMITS.debugNesting) type = UNKNOWN;
  if (entry.unit.language === 'Rust') type = { ...type, isRust: true };
  known.set(entry, type);
  return type;
}

/** The type of a variable or member, or that from which another is made. */
export function typeOf(entry: Entry, depth = 0): Type {
  const { type } = entry;
  return type ? readType(type, depth) : entry.holderOf(Attribute.type) ? UNKNOWN : VOID;
}

function build(entry: Entry, depth: number): Type {
  const { tag } = entry;
  const inner = (): Type => typeOf(entry, depth);
  if (tag === Tag.base_type) return baseType(entry);
  if (tag === Tag.typedef) return { ...inner(), prefix: qualifiedName(entry) ?? '?', suffix: '' };
  if (tag === Tag.enumeration_type) return enumType(entry, inner());
  if (tag === Tag.array_type) return arrayType(entry, inner());
  if (tag === Tag.subroutine_type || tag === Tag.subprogram) return functionType(entry, depth);
  if (tag === Tag.unspecified_type) return { ...pointerTo(VOID), prefix: entry.name ?? 'void *' };
  if (tag === Tag.ptr_to_member_type)
    return integerType('pointer to member', (inner().kind === 'function' ? 2 : 1) * POINTER_SIZE, true);
  if (isRecord(entry))
    return {
      kind: 'record',
      prefix: taggedName(entry),
      tag: qualifiedName(entry) ?? '',
      layout: () => layoutOf(entry),
    };
  const sign = POINTER_SIGNS.get(tag);
  if (sign) return { ...pointerTo(inner(), sign), ...(entry.name && { prefix: entry.name, suffix: '' }) };
  const qualifier = QUALIFIERS.get(tag);
  return qualifier ? qualify(inner(), qualifier) : UNKNOWN;
}

function qualify(type: Type, qualifier: string): Type {
  if (/[*&]$/.test(type.prefix)) return { ...type, prefix: type.prefix + qualifier };
  return type.prefix.startsWith(`${qualifier} `) ? type : { ...type, prefix: `${qualifier} ${type.prefix}` };
}

function taggedName(entry: Entry): string {
  const { language } = entry.unit;
  const name = language === 'Rust' ? entry.name : qualifiedName(entry);
  return name && language !== 'C' ? name : `${KEYWORDS.get(entry.tag)} ${name ?? '{...}'}`;
}

function baseType(entry: Entry): Type {
  const prefix = entry.name ?? '?';
  const size = entry.number(Attribute.byte_size) ?? 0;
  const encoding = entry.number(Attribute.encoding);
  if (size === 0) return { kind: 'void', prefix };
  if (!(size > 0 && size <= MAX_SCALAR_SIZE)) return UNKNOWN;
  const float = (bytes: number): Type => ({
    kind: bytes === 4 || bytes === 8 ? 'float' : 'unknown',
    prefix,
    size: bytes,
  });
  if (encoding === BaseEncoding.float) return float(size);
  if (encoding === BaseEncoding.complex_float) {
    const members = ['real', 'imag'].map((name, index) => ({
      name,
      type: float(size / 2),
      bitOffset: index * size * 4,
    }));
    const layout = { size, members, typeArguments: [] };
    return { kind: 'record', prefix, tag: prefix, layout: () => layout };
  }
  const isSigned = encoding === BaseEncoding.signed || encoding === BaseEncoding.signed_char;
  // Not `unsigned char`, which in firmware is nearly always a uint8_t that holds a number.
  const isCharacter = encoding === BaseEncoding.UTF || /^(char|wchar_t|char\d+_t)$/.test(prefix);
  const style = encoding === BaseEncoding.boolean ? 'boolean' : isCharacter ? 'character' : undefined;
  return integerType(prefix, size, isSigned, style);
}

/** Asking a damaged type for its size could lead back to the one that is being read. */
const integerSize = (type: Type): number | undefined => (type.kind === 'integer' ? type.size : undefined);

function enumType(entry: Entry, underlying: Type): IntegerType {
  const stated = entry.number(Attribute.byte_size) ?? integerSize(underlying) ?? 4;
  const size = stated > 0 && stated <= MAX_SCALAR_SIZE ? stated : 0;
  const entries = entry.children.filter(({ tag }) => tag === Tag.enumerator);
  const isSigned =
    underlying.kind === 'integer'
      ? underlying.isSigned
      : entries.some((each) => (each.bigint(Attribute.const_value) ?? 0n) < 0n);
  const enumerators = once(() =>
    entries.map((each) => ({
      name: each.name ?? '?',
      value: wrap(each.bigint(Attribute.const_value) ?? 0n, size * 8, isSigned),
    })),
  );
  return { ...integerType(taggedName(entry), size, isSigned), enumerators };
}

function arrayType(entry: Entry, element: Type): Type {
  const dimensions = entry.children.filter(({ tag }) => tag === Tag.subrange_type).slice(0, MAX_DIMENSIONS);
  if (dimensions.length === 0) return arrayOf(element);
  return dimensions.reduceRight((inner: Type, subrange) => {
    const attribute = subrange.has(Attribute.count) ? Attribute.count : Attribute.upper_bound;
    const value = subrange.value(attribute);
    if (!value) return arrayOf(inner);
    if (isExpression(value) || (value.form >= Form.ref_addr && value.form <= Form.ref_udata))
      return arrayOf(inner, undefined, subrange);
    // The upper bound of an array of no elements is -1.
    const length = (subrange.bigint(attribute) ?? 0n) + (attribute === Attribute.count ? 0n : 1n);
    return arrayOf(inner, Number(BigInt.asUintN(32, length)));
  }, element);
}

function functionType(entry: Entry, depth: number): Type {
  const parameters = entry.children.flatMap((child) => {
    if (child.tag === Tag.unspecified_parameters) return '...';
    return child.tag === Tag.formal_parameter ? nameOf(typeOf(child, depth)) : [];
  });
  const { prefix, suffix = '' } = typeOf(entry, depth);
  return { kind: 'function', prefix, suffix: `(${parameters.join(', ') || 'void'})${suffix}` };
}

/** A unit that only declares a type leaves it to another to define it. */
function definitionOf(entry: Entry): Entry | undefined {
  if (!entry.has(Attribute.declaration)) return entry;
  const name = qualifiedName(entry);
  for (const other of name ? entriesNamed(entry.unit.all.list, name) : [])
    if (isRecord(other) && !other.has(Attribute.declaration) && qualifiedName(other) === name) return other;
  return undefined;
}

const layoutOf = oncePer((declared: Entry): Layout | undefined => {
  const entry = definitionOf(declared);
  if (!entry) return undefined;
  const withTag = (parent: Entry | undefined, ...tags: number[]): Entry[] =>
    parent?.children.filter(({ tag }) => tags.includes(tag)) ?? [];
  const [part] = withTag(entry, Tag.variant_part);
  const discriminant = part?.reference(Attribute.discr);
  const choices = withTag(part, Tag.variant).flatMap((variant) =>
    withTag(variant, Tag.member).map((each) => ({
      value: variant.bigint(Attribute.discr_value),
      member: memberOf(each),
    })),
  );
  return {
    size: bounded(entry.number(Attribute.byte_size)),
    members: withTag(entry, Tag.member, Tag.inheritance, Tag.variable).map(memberOf),
    variants: part && { discriminant: discriminant && memberOf(discriminant), choices },
    typeArguments: withTag(entry, Tag.template_type_parameter).map((each) => typeOf(each)),
  };
});

const bounded = (value = 0): number => (value >= 0 && value < MAX_OBJECT_SIZE ? value : 0);

function memberOf(entry: Entry): Member {
  const type = typeOf(entry);
  const isBase = entry.tag === Tag.inheritance;
  const name = isBase ? nameOf(type) : (entry.name ?? '');
  // The pointer to the virtual table, and Clang's static for the table itself.
  const isArtificial = /^(_vptr[.$]|_+vtable\$?$)/.test(name) && entry.flag(Attribute.artificial);
  if (entry.tag === Tag.variable || entry.has(Attribute.declaration))
    return { name, type, bitOffset: 0, role: isArtificial ? 'artificial' : 'static', entry };
  const role = isBase ? 'base' : isArtificial ? 'artificial' : undefined;
  const offset = offsetOf(entry);
  if (offset === undefined) return { name, type, bitOffset: 0, role, entry, isVirtual: true };
  const bitSize = Math.min(bounded(entry.number(Attribute.bit_size)), MAX_SCALAR_SIZE * 8) || undefined;
  const fromTop = entry.bigint(Attribute.bit_offset);
  // The old way counts from the top of a storage unit, and is negative for a packed field that sticks out of it.
  const unitBits = (): number => bounded(entry.number(Attribute.byte_size) ?? integerSize(type)) * 8;
  const within =
    fromTop === undefined
      ? bounded(entry.number(Attribute.data_bit_offset))
      : unitBits() - Number(BigInt.asIntN(32, fromTop)) - (bitSize ?? 0);
  return { name, type, bitOffset: Math.max(0, offset * 8 + within), bitSize, role };
}

/** In bytes. Undefined if it depends on the object. */
function offsetOf(entry: Entry): number | undefined {
  const value = entry.value(Attribute.data_member_location);
  if (!isExpression(value)) return bounded(entry.number(Attribute.data_member_location));
  const offset = offsetNamedBy(value.raw);
  return offset === undefined ? undefined : bounded(offset);
}
