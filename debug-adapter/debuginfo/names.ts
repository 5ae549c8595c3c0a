import { Attribute, Tag } from './constants';
import { demangle } from './demangle/demangle';
import { canonical, plainName } from './demangle/spelling';
import type { Entry, Unit } from './entry';
import { oncePer } from './memo';

const tagTest = (...tags: number[]): ((entry: Entry) => boolean) => {
  return ({ tag }) => tags.includes(tag);
};

export const isBlock = tagTest(Tag.lexical_block, Tag.try_block, Tag.catch_block);
export const isRecord = tagTest(Tag.structure_type, Tag.class_type, Tag.union_type);
export const isNamedType = (entry: Entry): boolean =>
  isRecord(entry) || entry.tag === Tag.enumeration_type || entry.tag === Tag.typedef || entry.tag === Tag.base_type;

const MAX_QUALIFIERS = 32;

/** The namespaces and classes around it, outermost first, as far as a function. C has none. */
export function qualifiersOf(entry: Entry): string[] {
  const names: string[] = [];
  if (entry.unit.language === 'C') return names;
  let outer = entry.declaration().parent;
  for (let count = 0; outer && count < MAX_QUALIFIERS; count++, outer = outer.declaration().parent) {
    const isScopedEnum = outer.tag === Tag.enumeration_type && outer.flag(Attribute.enum_class);
    if (outer.tag === Tag.enumeration_type && !isScopedEnum) continue;
    if (outer.tag !== Tag.namespace && !isRecord(outer) && !isScopedEnum) break;
    const name = outer.name ?? outer.reference(Attribute.signature)?.name;
    if (name) names.unshift(name);
  }
  return names;
}

export const qualifiedName = oncePer((entry: Entry): string | undefined => {
  const { name } = entry;
  return name && [...qualifiersOf(entry), name].join('::');
});

/** As a call stack shows it. Rust's entries name a method's type only by number, but its symbol spells it out. */
export const functionName = oncePer((entry: Entry): string | undefined => {
  if (entry.unit.language !== 'Rust') return qualifiedName(entry);
  const symbol = entry.linkageName;
  return symbol === undefined ? entry.name : demangle(symbol);
});

/** Whether `name`, which may have some or all of its qualifiers, names something with this qualified name. */
export const isTailOf = (qualified: string, name: string): boolean =>
  `::${canonical(qualified)}`.endsWith(`::${canonical(name)}`);

/** A unit's variables, functions, types and enumerators that are outside functions, by their plain names. */
export const namesOf = oncePer((unit: Unit): ReadonlyMap<string, readonly Entry[]> => {
  const names = new Map<string, Entry[]>();
  const addUnder = (parent: Entry | undefined): void => {
    for (const entry of parent?.children ?? []) {
      const { tag } = entry;
      const isStaticMember = tag === Tag.member && entry.has(Attribute.declaration);
      const isValue = tag === Tag.variable || tag === Tag.subprogram || tag === Tag.enumerator || isStaticMember;
      const name = isValue || isNamedType(entry) ? canonical(entry.name ?? '') : undefined;
      if (name && !names.get(name)?.push(entry)) names.set(name, [entry]);
      if (tag === Tag.namespace || tag === Tag.enumeration_type || (isRecord(entry) && unit.language !== 'C'))
        addUnder(entry);
    }
  };
  addUnder(unit.root);
  return names;
});

/** The entries of these units that `name` could mean. Units are read only as far as the caller goes. */
export function* entriesNamed(units: Iterable<Unit>, name: string): Generator<Entry> {
  const plain = plainName(name);
  const key = canonical(plain);
  for (const unit of units)
    for (const entry of namesOf(unit).get(key) ?? [])
      if (plain === name || isTailOf(qualifiedName(entry) ?? '', name)) yield entry;
}
