import { Attribute, Tag } from './constants';
import type { Entry } from './entry';
import { matchesFunction } from './functions';
import type { SourceLine } from './line-program';
import type { LineTable } from './line-table';
import { codeOf, covers } from './lists';
import { functionName, isBlock } from './names';
import type { Units } from './units';

/** Where each inlined copy of a function starts. */
export function inlinedCopiesOf(units: Units, isCode: (address: number) => boolean, name: string): number[] {
  const addresses = new Set<number>();
  const isWanted = new Map<Entry | undefined, boolean>();
  const visit = (entry: Entry): void => {
    if (entry.tag === Tag.inlined_subroutine) {
      const { origin } = entry;
      if (origin && !isWanted.has(origin))
        isWanted.set(origin, origin.linkageName === name || matchesFunction(functionName(origin) ?? '', name));
      if (isWanted.get(origin) && isCode(entryOf(entry))) addresses.add(entryOf(entry));
    }
    const holdsCode = entry.unit.language !== 'C' || !entry.parent || codeOf(entry).length > 0 || isBlock(entry);
    if (holdsCode) entry.children.forEach(visit);
  };
  for (const { root } of units.list) if (root) visit(root);
  return [...addresses];
}

export function entryOf(owner: Entry): number {
  const ranges = codeOf(owner);
  const stated = owner.address(Attribute.entry_pc);
  return stated !== undefined && covers(ranges, stated) ? stated : (ranges[0]?.address ?? 0);
}

export function callSiteOf(lines: LineTable, inlined: Entry): SourceLine | undefined {
  const file = lines.fileOf(inlined.unit, inlined.number(Attribute.call_file));
  const line = inlined.number(Attribute.call_line);
  return file && line ? { file, line, column: inlined.number(Attribute.call_column) ?? 0 } : undefined;
}
