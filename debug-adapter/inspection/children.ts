import { hex } from '../../emulator/core/format';
import { absent, Reason } from '../debuginfo/location';
import { enter, layoutOf } from '../debuginfo/records';
import { nameOf, UNKNOWN, type Layout, type PointerType } from '../debuginfo/types';
import { addressOf, reasonForAbsence, referentOf, targetOf, type Datum, type Item, type Subject } from './datum';
import { memberDatum, mostDerived, variantOf } from './members';
import { elementOf, sequenceOf } from './sequences';

/** What is under a value in a tree: rows with names, or a number of rows that are fetched by index. */
export type Children = { named(): Item[] } | { readonly length: number; at(index: number): Item };

/** A name as an expression spells it. */
export const spell = (name: string): string => (/^[A-Za-z_]\w*(::[A-Za-z_]\w*)*$/.test(name) ? name : `'${name}'`);

/** In brackets, unless `.` or `[` can follow it as it is. */
const asOperand = (expression: string): string =>
  /^([\w$.:]|->|\[\d+\]|'[^']*')+$/.test(expression) || /^\([^()]*\)([\w.]|->|\[\d+\])*$/.test(expression)
    ? expression
    : `(${expression})`;

/** Undefined for a leaf. Throws Unavailable. */
export function childrenOf(item: Item, subject: Subject): Children | undefined {
  const datum = referentOf(item.datum, subject);
  const { type, view } = datum;
  const owner = item.expression && asOperand(item.expression);
  if (view) return view.fields && { named: view.fields };
  if (reasonForAbsence(datum)) return undefined;
  if (type.kind === 'pointer') return childrenOfPointer(datum, type, owner, subject);
  const sequence = sequenceOf(datum, subject);
  if (sequence) {
    const { first, length } = sequence;
    const at = (index: number): Item => ({
      name: `[${index}]`,
      datum: elementOf(first, index),
      expression: owner && `${owner}[${index}]`,
    });
    return length && sequence.text !== 'counted' ? { length, at } : undefined;
  }
  if (type.kind !== 'record' || (type.layout() && fieldsOf(datum, subject).length === 0)) return undefined;
  const isReferred = datum !== item.datum;
  return {
    named: () => (isReferred && derivedFields(datum, subject)) || fieldsOf(datum, subject, owner && `${owner}.`),
  };
}

function childrenOfPointer(
  pointer: Datum,
  type: PointerType,
  owner: string | undefined,
  subject: Subject,
): Children | undefined {
  const { kind } = type.target;
  const target = (): Datum => targetOf(pointer, type, subject);
  if (kind === 'void' || kind === 'function' || kind === 'unknown') return undefined;
  if (addressOf(target()) === 0 || reasonForAbsence(target())) return undefined;
  const named = (): Item[] => {
    const datum = target();
    const whole = { name: '*', datum, expression: owner && `*${owner}` };
    if (kind !== 'record' || layoutOf(datum.type)?.variants) return [whole];
    return isSequence(datum, subject)
      ? [whole]
      : (derivedFields(datum, subject) ?? fieldsOf(datum, subject, owner && `${owner}->`));
  };
  return { named };
}

/** By its type alone. */
const isSequence = ({ type }: Datum, subject: Subject): boolean =>
  sequenceOf({ type, location: { kind: 'value', bits: 0n } }, subject) !== undefined;

function derivedFields(datum: Datum, subject: Subject): Item[] | undefined {
  const whole = mostDerived(datum, subject);
  return whole && fieldsOf(whole, subject, `((${spell(nameOf(whole.type))} *)${hex(addressOf(whole) ?? 0)})->`);
}

/** Anonymous members give their own. `access` is an expression that ends in `.` or `->`. Throws Unavailable. */
export function fieldsOf(datum: Datum, subject: Subject, access?: string, seen = new Set<Layout>()): Item[] {
  if (!layoutOf(datum.type)) return [{ name: '*', datum: { type: UNKNOWN, location: absent(Reason.unknownType) } }];
  const layout = enter(datum.type, seen);
  if (!layout) return [];
  const variant = variantOf(datum, subject);
  if (variant) return fieldsOf(memberDatum(datum, variant, subject), subject, access, seen);
  return layout.members.flatMap((member): Item | Item[] => {
    if (member.role === 'artificial') return [];
    const part = memberDatum(datum, member, subject);
    if (member.name === '') return member.type.kind === 'record' ? fieldsOf(part, subject, access, seen) : [];
    if (member.role === 'base') {
      const pointer = access?.endsWith('.') ? `&${access.slice(0, -1)}` : access?.slice(0, -'->'.length);
      return { name: member.name, datum: part, expression: pointer && `*(${spell(member.name)} *)${pointer}` };
    }
    const name = datum.type.isRust ? member.name.replace(/^__(?=\d+$)/, '') : member.name;
    return { name, datum: part, expression: access && access + (/^\d+$/.test(name) ? name : spell(name)) };
  });
}
