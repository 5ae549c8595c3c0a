import { Attribute } from '../debuginfo/constants';
import { demangle } from '../debuginfo/demangle/demangle';
import { absent, inMemory, Reason } from '../debuginfo/location';
import { qualifiedName } from '../debuginfo/names';
import { objectAt } from '../debuginfo/objects';
import { hasVirtualTable, layoutOf, pathToBase, pathToMember } from '../debuginfo/records';
import { POINTER_SIZE, type Member } from '../debuginfo/types';
import { addressOf, partOf, readBits, reasonForAbsence, widthOf } from './datum';
import type { Datum, Subject } from './datum';
import { Globals } from './globals';
import { Locator } from './locator';

const VTABLE = 'vtable for ';

export function memberDatum(owner: Datum, member: Member, subject: Subject): Datum {
  const { type, entry, role, bitOffset, bitSize } = member;
  if (!entry) return partOf(owner, type, bitOffset, bitSize);
  if (role === 'static') {
    const globals = new Globals(subject);
    const defined = entry.has(Attribute.const_value) ? undefined : globals.value(`::${qualifiedName(entry)}`);
    return defined ?? globals.datumOf(entry);
  }
  const address = addressOf(owner);
  if (address === undefined) return { type, location: absent(reasonForAbsence(owner) ?? Reason.optimisedOut) };
  return { type, location: new Locator(subject).evaluate(entry, Attribute.data_member_location, address) };
}

/** The member that holds a Rust enum's present variant. Throws Unavailable. */
export function variantOf(datum: Datum, subject: Subject): Member | undefined {
  const { discriminant, choices = [] } = layoutOf(datum.type)?.variants ?? {};
  if (!discriminant) return choices[0]?.member;
  const tag = memberDatum(datum, discriminant, subject);
  if (tag.type.kind !== 'integer') return undefined;
  const bits = readBits(tag, subject);
  const stated = choices.find(({ value }) => value !== undefined && BigInt.asUintN(widthOf(tag), value) === bits);
  return (stated ?? choices.find(({ value }) => value === undefined))?.member;
}

/** Also through anonymous members, bases and the present variant. A tuple's fields go by their numbers. */
export function memberNamed(owner: Datum, name: string, subject: Subject): Datum | undefined {
  const follow = (start: Datum): Datum | undefined =>
    pathToMember(start.type, /^\d+$/.test(name) ? `__${name}` : name)?.reduce(
      (datum, member) => memberDatum(datum, member, subject),
      start,
    );
  const own = follow(owner);
  const variant = own ? undefined : variantOf(owner, subject);
  if (!variant) return own;
  const contents = memberDatum(owner, variant, subject);
  return variant.name === name ? contents : follow(contents);
}

/** The whole object of which a C++ object is a base, which its virtual table tells. */
export function mostDerived(datum: Datum, subject: Subject): Datum | undefined {
  const address = addressOf(datum);
  if (address === undefined || !hasVirtualTable(datum.type)) return undefined;
  const { machine, program } = subject;
  const table = machine.memory.peekWord(address) ?? 0;
  // The pointer is past the table's header, and so at its very end if there are no functions.
  const name = demangle((program.app && objectAt(program.app, table - 1))?.name ?? '');
  const type = name.startsWith(VTABLE) ? new Globals(subject).type(name.slice(VTABLE.length), 'class') : undefined;
  const offsetToTop = machine.memory.peekWord(table - 2 * POINTER_SIZE);
  if (!type || offsetToTop === undefined || !pathToBase(type, datum.type)?.length) return undefined;
  return { type, location: inMemory(address + offsetToTop) };
}
