// Walks through the members of structs and classes.
import { LIMITS } from '../../emulator/core/limits';
import type { Layout, Member, Type } from './types';

/** Libraries wrap a value a few deep. A damaged type may hold itself. */
export const MAX_WRAPPERS = 24;

export const layoutOf = (type: Type): Layout | undefined => (type.kind === 'record' ? type.layout() : undefined);

/** For a walk through bases and anonymous members: undefined for a record that it has seen, or if it has gone too far. */
export function enter(type: Type, seen: Set<Layout>): Layout | undefined {
  const layout = layoutOf(type);
  if (!layout || seen.has(layout) || seen.size > LIMITS.innerRecords) return undefined;
  seen.add(layout);
  return layout;
}

/** The way down to a member, through anonymous members and base classes. */
export function pathToMember(type: Type, name: string, seen = new Set<Layout>()): Member[] | undefined {
  const layout = enter(type, seen);
  if (!layout) return undefined;
  const own = layout.members.find((member) => member.name === name && member.role !== 'base');
  if (own) return [own];
  for (const member of layout.members) {
    const rest = member.name === '' || member.role === 'base' ? pathToMember(member.type, name, seen) : undefined;
    if (rest) return [member, ...rest];
  }
  return undefined;
}

/** The bases that lead from a class to one that it derives from. */
export function pathToBase(derived: Type, base: Type, seen = new Set<Layout>()): Member[] | undefined {
  const layout = enter(derived, seen);
  if (!layout || derived.kind !== 'record' || base.kind !== 'record') return undefined;
  if (derived.tag === base.tag) return [];
  for (const member of layout.members) {
    const rest = member.role === 'base' ? pathToBase(member.type, base, seen) : undefined;
    if (rest) return [member, ...rest];
  }
  return undefined;
}

export function hasVirtualTable(type: Type, seen = new Set<Layout>()): boolean {
  return (enter(type, seen)?.members ?? []).some(
    ({ role, type }) => role === 'artificial' || (role === 'base' && hasVirtualTable(type, seen)),
  );
}
