import { Attribute, Tag } from './constants';
import { demangle } from './demangle/demangle';
import type { Entry } from './entry';
import { matchesFunction } from './functions';
import type { SourceLine } from './line-program';
import { codeOf, covers, type AddressRange } from './lists';
import type { Module } from './module';
import { functionName, isBlock } from './names';

/** Where in a function some code is: all that is needed to find the variables that it sees. */
export interface Scope {
  readonly module: Module;
  readonly address: number;
  /** The function, or the inlined copy of one. */
  readonly owner: Entry;
  /** The blocks of `owner` that hold the address, outermost first. */
  readonly blocks: readonly Entry[];
  /** The function that has the frame on the stack. */
  readonly outermost: Entry;
}

/** A function at a code address, as one line of a call stack. */
export interface CodeFrame {
  readonly name: string;
  readonly isInlined: boolean;
  readonly entry: number;
  readonly ranges: readonly AddressRange[];
  /** The line of the address for the innermost, and of the inlined call for the others. */
  readonly line?: SourceLine;
  /** Undefined without debug information. */
  readonly scope?: Scope;
}

/** Innermost first. */
export function framesAt(module: Module, address: number): CodeFrame[] {
  const path = module.codeMap.pathTo(address);
  const symbol = module.functions.at(address);
  let line: SourceLine | undefined = module.lines.lineAt(address);
  if (path.length === 0) {
    if (!symbol) return [];
    const ranges = [{ address: symbol.address, end: Math.max(symbol.address + symbol.size, address + 1) }];
    return [{ name: demangle(symbol.name), isInlined: false, entry: symbol.address, ranges, line }];
  }
  const frames: CodeFrame[] = [];
  let blocks: Entry[] = [];
  for (const owner of path.toReversed()) {
    if (isBlock(owner)) {
      blocks.unshift(owner);
      continue;
    }
    const isInlined = owner !== path[0];
    const name = functionName(owner) ?? (symbol && !isInlined ? demangle(symbol.name) : '(unnamed)');
    const scope = { module, address, owner, blocks, outermost: path[0] };
    frames.push({ name, isInlined, entry: entryOf(owner), ranges: codeOf(owner), line, scope });
    line = callSiteOf(module, owner);
    blocks = [];
  }
  return frames;
}

/** Where each inlined copy of a function starts. */
export function inlinedCopiesOf(module: Module, name: string): number[] {
  const addresses = new Set<number>();
  const isWanted = new Map<Entry | undefined, boolean>();
  const visit = (entry: Entry): void => {
    if (entry.tag === Tag.inlined_subroutine) {
      const { origin } = entry;
      if (origin && !isWanted.has(origin))
        isWanted.set(origin, origin.linkageName === name || matchesFunction(functionName(origin) ?? '', name));
      if (isWanted.get(origin) && module.isCode(entryOf(entry))) addresses.add(entryOf(entry));
    }
    const holdsCode = entry.unit.language !== 'C' || !entry.parent || codeOf(entry).length > 0 || isBlock(entry);
    if (holdsCode) entry.children.forEach(visit);
  };
  for (const { root } of module.units.list) if (root) visit(root);
  return [...addresses];
}

function entryOf(owner: Entry): number {
  const ranges = codeOf(owner);
  const stated = owner.address(Attribute.entry_pc);
  return stated !== undefined && covers(ranges, stated) ? stated : (ranges[0]?.address ?? 0);
}

function callSiteOf(module: Module, inlined: Entry): SourceLine | undefined {
  const file = module.lines.fileOf(inlined.unit, inlined.number(Attribute.call_file));
  const line = inlined.number(Attribute.call_line);
  return file && line ? { file, line, column: inlined.number(Attribute.call_column) ?? 0 } : undefined;
}
