import type { Unit } from './entry';
import { entriesNamed, isNamedType } from './names';
import { pathToMember } from './records';
import { readType } from './type-reader';
import { sizeOf, type Type } from './types';

/** Where a struct's members are, in bytes. A path may have several parts, as in `item.owner`. */
export interface Struct {
  readonly size: number;
  offsetOf(path: string): number | undefined;
  sizeOf(path: string): number | undefined;
}

/** The first that these units define under this tag or typedef. */
export function findStruct(units: Iterable<Unit>, name: string): Struct | undefined {
  for (const entry of entriesNamed(units, name)) {
    const type = isNamedType(entry) ? readType(entry) : undefined;
    const size = type?.kind === 'record' ? sizeOf(type) : undefined;
    if (!type || size === undefined) continue;
    return {
      size,
      offsetOf: (path) => follow(type, path)?.offset,
      sizeOf(path) {
        const member = follow(type, path);
        return member && sizeOf(member.type);
      },
    };
  }
  return undefined;
}

function follow(type: Type, path: string): { type: Type; offset: number } | undefined {
  let offset = 0;
  for (const name of path.split('.')) {
    const members = pathToMember(type, name);
    if (!members) return undefined;
    for (const member of members) [type, offset] = [member.type, offset + Math.floor(member.bitOffset / 8)];
  }
  return { type, offset };
}
