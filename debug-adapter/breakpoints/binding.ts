import type { Row, SourceLine } from '../debuginfo/line-program';
import type { Module } from '../debuginfo/module';
import type { Program } from '../debuginfo/program';
import type { SourceLocator } from '../sources/source-locator';
import type { CodeLocation } from './requested';

/** One place where a breakpoint stops. */
export interface Site {
  readonly address: number;
  /** It holds only while this module's code is there. */
  readonly module?: Module;
  readonly line?: SourceLine;
  readonly hiddenInlines?: number;
}

export type Binding = { readonly sites: readonly Site[] } | { readonly problem: string };

const NO_SYMBOLS = { problem: 'There are no symbols. Set "program" to the ELF file of this image.' };

/** Finds a location in the app, the bootloader and the ROM. */
export function bind(location: CodeLocation, program: Program, sources: SourceLocator): Binding {
  switch (location.kind) {
    case 'instruction':
      return { sites: [{ address: location.address }] };
    case 'function':
      return bindFunction(location.name.trim(), program);
    case 'source': {
      const modules = [program.app, program.bootloader].filter((module) => module !== undefined);
      const bindings = modules.map((module) => bindLine(location.path, location.line, module, sources));
      const sites = bindings.flatMap((binding) => ('sites' in binding ? binding.sites : []));
      // The other module may lack the line's code, and offer that of a later function.
      const nearest = sites.reduce((lowest, { line }) => Math.min(lowest, line?.line ?? 0), Infinity);
      if (sites.length === 0) return bindings[0] ?? NO_SYMBOLS;
      return { sites: bindings.length > 1 ? sites.filter(({ line }) => line?.line === nearest) : sites };
    }
  }
}

/** The start of the body of each function of this name that has a frame of its own. */
export function entrySites(module: Module, name: string): Site[] {
  return module.functions.named(name).map((symbol) => {
    const address = module.bodyOf(symbol);
    return { module, address, hiddenInlines: Math.max(0, module.framesAt(address).length - 1) };
  });
}

function bindFunction(name: string, { modules, app }: Program): Binding {
  const sites = modules.flatMap((module) => [
    ...entrySites(module, name),
    ...module.inlinedCopiesOf(name).map((address) => {
      const hiddenInlines = module.framesAt(address).findIndex((frame) => frame.name.endsWith(name));
      return { module, address, hiddenInlines: Math.max(0, hiddenInlines) };
    }),
  ]);
  if (sites.length > 0) return { sites };
  return app ? { problem: `No function is named ${JSON.stringify(name)}, or the linker left it out.` } : NO_SYMBOLS;
}

function bindLine(path: string, line: number, module: Module, sources: SourceLocator): Binding {
  const { lines } = module;
  if (lines.files.length === 0) return { problem: 'The program has no debug information. Build it with -g.' };
  const files = sources.toBuilt(path, lines.files);
  if (files.length === 0) return { problem: 'This file is not part of the program.' };
  const statements = lines.statementsFrom(files, line);
  if (statements.length === 0) return { problem: 'There is no code on or after this line.' };
  const sites = firstOfEachCopy(module, statements).map((row) => {
    const address = pastPrologue(module, row.address);
    const moved = address === row.address ? undefined : lines.statementAt(address);
    const shown = moved?.file === row.file && moved.line >= line ? moved : row;
    return { module, address, line: shown, hiddenInlines: hiddenInlinesAt(module, address, shown) };
  });
  return sites.length > 0 ? { sites } : { problem: 'The linker left this code out, because nothing uses it.' };
}

/** A line's first instruction may belong to a function that it inlines. The line is then of a frame further out. */
function hiddenInlinesAt(module: Module, address: number, { file, line }: SourceLine): number {
  const distances = module
    .framesAt(address)
    .map((frame) => (frame.line?.file === file ? Math.abs(frame.line.line - line) : Infinity));
  return Math.max(0, distances.indexOf(Math.min(...distances)));
}

/**
 * A line has several statements, and inlining or unrolling may have copied it. In each function or inlined copy, this keeps its first
 * statement and the copies of that one.
 */
function firstOfEachCopy(module: Module, statements: readonly Row[]): Row[] {
  const firsts = new Map<unknown, Row>();
  let previous: Row | undefined;
  return statements.filter((row) => {
    if (!module.isCode(row.address)) return false;
    const [frame] = module.framesAt(row.address).slice(hiddenInlinesAt(module, row.address, row));
    const owner = frame?.scope?.owner ?? frame?.entry;
    const first = firsts.get(owner);
    if (!first) firsts.set(owner, row);
    const isCopy =
      row.column === first?.column &&
      module.lines
        .rowsBetween(previous?.address ?? 0, row.address)
        .some((each) => each.isStatement && each.line !== row.line);
    previous = row;
    return !first || isCopy;
  });
}

function pastPrologue(module: Module, address: number): number {
  const owner = module.functions.at(address);
  return owner?.address === address ? module.bodyOf(owner) : address;
}
