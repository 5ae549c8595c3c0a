import { Attribute, Tag } from './constants';
import type { Entry, Unit } from './entry';
import { isExpression } from './lists';
import { oncePer } from './memo';
import type { Scope } from './module';
import { isBlock, namesOf } from './names';
import { addressNamedBy } from './operations';

/** The linker gives what it discards an address from 0 up, or all ones. */
const LOWEST_ADDRESS = 0x1000_0000;
const TOMBSTONE = 0xffff_fffe;

const isVariable = ({ tag }: Entry): boolean => tag === Tag.variable || tag === Tag.formal_parameter;

/** Whether it is in the program, as opposed to declared here and defined elsewhere. */
export const isDefinition = (entry: Entry): boolean =>
  entry.has(Attribute.const_value) || !entry.has(Attribute.declaration);

function fixedAddressOf(variable: Entry): number | undefined {
  const holder = variable.holderOf(Attribute.location) ?? variable;
  const value = holder.value(Attribute.location);
  return isExpression(value) ? addressNamedBy(value.raw, holder.unit) : undefined;
}

export function isDiscarded(variable: Entry): boolean {
  const address = fixedAddressOf(variable);
  return address !== undefined && (address < LOWEST_ADDRESS || address >= TOMBSTONE);
}

/** What a function or block declares. A copy of one may leave out what was optimised away, which its origin has. */
const declaredIn = oncePer((block: Entry): readonly Entry[] => {
  const flatten = (parent: Entry | undefined): Entry[] =>
    (parent?.children ?? []).flatMap((child) => {
      // A block without code of its own has the extent of its parent.
      const isOpen = isBlock(child) && parent === block && !child.has(Attribute.low_pc) && !child.has(Attribute.ranges);
      return isOpen || child.tag === Tag.GNU_formal_parameter_pack ? child.children : child;
    });
  const own = flatten(block).filter(isVariable);
  const copies = new Map(own.map((entry) => [entry.reference(Attribute.abstract_origin), entry]));
  const abstract = flatten(block.reference(Attribute.abstract_origin)).filter(isVariable);
  const all = new Set([...abstract.map((entry) => copies.get(entry) ?? entry), ...own]);
  return [...all].filter((entry) => entry.name && isDefinition(entry.declaration()));
});

/** Arguments, then locals from the outermost block inwards. A later one hides an earlier one of its name. */
export function localsOf({ owner, blocks }: Scope): Entry[] {
  const all = [owner, ...blocks].flatMap(declaredIn);
  const isArgument = ({ tag }: Entry): boolean => tag === Tag.formal_parameter;
  return [...all.filter(isArgument), ...all.filter((entry) => !isArgument(entry))];
}

/** The static variables of a function and of its blocks. */
export function staticsIn(block: Entry): Entry[] {
  const own = declaredIn(block).filter((entry) => fixedAddressOf(entry) !== undefined);
  return [...own, ...block.children.filter(isBlock).flatMap(staticsIn)];
}

/** The variables outside functions that a unit has put in memory. */
export const staticsOf = oncePer((unit: Unit): readonly Entry[] =>
  [...namesOf(unit).values()]
    .flat()
    .filter((entry) => entry.tag === Tag.variable && entry.has(Attribute.location) && !isDiscarded(entry))
    // Rust and Clang describe virtual tables as variables.
    .filter((entry) => !entry.name?.endsWith('{vtable}') && !entry.flag(Attribute.artificial)),
);
