import { Attribute, Tag } from './constants';
import type { Entry, Unit } from './entry';
import { codeOf, covers } from './lists';
import { once, oncePer } from './memo';
import { isBlock } from './names';
import { RangeMap, type Owned } from './range-map';
import type { Units } from './units';

/** From an address to the entries that describe the code there. Only the unit that has it is read. */
export class CodeMap {
  private readonly units: () => RangeMap<Unit>;
  private readonly functionsOf = oncePer((unit: Unit) => new RangeMap(this.owned(functionsUnder(unit.root))));

  /** `isCode` tells real addresses from those of code that the linker discarded. */
  constructor(
    units: Units,
    private readonly isCode: (address: number) => boolean,
  ) {
    this.units = once(() => new RangeMap(units.list.flatMap((unit) => this.rangesOfUnit(unit))));
  }

  unitAt(address: number): Unit | undefined {
    return this.units().at(address);
  }

  /** The function, then each block and inlined function within it that holds the address. */
  pathTo(address: number): Entry[] {
    const unit = this.unitAt(address);
    const outermost = unit && this.functionsOf(unit).at(address);
    return outermost ? [outermost, ...pathBelow(outermost, address)] : [];
  }

  private rangesOfUnit(unit: Unit): Owned<Unit>[] {
    const { root } = unit;
    if (!root) return [];
    // DWARF 2 cannot say where a unit is that has several sections, and a list may be lost.
    const isStated = codeOf(root).length > 0 && !(unit.header.version === 2 && !root.has(Attribute.ranges));
    const hasNone = !root.has(Attribute.low_pc) && !root.has(Attribute.ranges) && unit.header.version > 2;
    const ranges = hasNone ? [] : this.owned(isStated ? [root] : [root, ...functionsUnder(root)]);
    return ranges.map(({ address, end }) => ({ address, end, owner: unit }));
  }

  private owned(entries: readonly Entry[]): Owned<Entry>[] {
    return entries.flatMap((owner) =>
      codeOf(owner).flatMap(({ address, end }) => (this.isCode(address) ? { address, end, owner } : [])),
    );
  }
}

/** Those that have code. A local class or a lambda puts functions within functions. */
function functionsUnder(parent: Entry | undefined, found: Entry[] = []): Entry[] {
  for (const child of parent?.children ?? []) {
    const isFunction = child.tag === Tag.subprogram;
    if (isFunction && (child.has(Attribute.low_pc) || child.has(Attribute.ranges))) found.push(child);
    const mayHoldMore = isFunction
      ? !child.has(Attribute.declaration)
      : isBlock(child) || (child.unit.language !== 'C' && child.tag !== Tag.inlined_subroutine);
    if (mayHoldMore) functionsUnder(child, found);
  }
  return found;
}

function pathBelow(parent: Entry, address: number): Entry[] {
  // The last, because GCC may leave a sibling's range too long when the linker shrinks the code.
  for (const child of parent.children.toReversed()) {
    if (!isBlock(child) && child.tag !== Tag.inlined_subroutine) continue;
    if (covers(codeOf(child), address)) return [child, ...pathBelow(child, address)];
    // A block's own ranges may leave out those of what is inlined in it.
    const below = isBlock(child) ? pathBelow(child, address) : [];
    if (below.length > 0) return [child, ...below];
  }
  return [];
}
