import type { Row, SourceLine } from '../debuginfo/line-program';
import type { Module } from '../debuginfo/module';
import type { Program } from '../debuginfo/program';
import type { SourceLocator } from '../sources/source-locator';
import type { Stop } from './plan';
import type { BreakpointSet } from './runner';

/** What the client asked for. It outlives a restart. */
export interface SourceBreakpoint {
  readonly id: number;
  readonly path: string;
  readonly line: number;
}

export type Binding =
  { readonly addresses: readonly number[]; readonly line: SourceLine } | { readonly problem: string };

/** Binds source breakpoints to the addresses of one program. */
export class Breakpoints implements BreakpointSet {
  private readonly bindings = new Map<SourceBreakpoint, Binding>();
  private byAddress = new Map<number, { ids: number[]; line: SourceLine }>();

  constructor(
    private readonly program: Program,
    private readonly sources: SourceLocator,
  ) {}

  get addresses(): number[] {
    return [...this.byAddress.keys()];
  }

  stopAt(address: number): Stop | undefined {
    const found = this.byAddress.get(address);
    if (!found || this.program.moduleAt(address) !== this.program.app) return undefined;
    return { reason: 'breakpoint', breakpointIds: found.ids, line: found.line };
  }

  bindingOf(breakpoint: SourceBreakpoint): Binding | undefined {
    return this.bindings.get(breakpoint);
  }

  /** Replaces the whole set. */
  set(breakpoints: readonly SourceBreakpoint[]): void {
    for (const old of this.bindings.keys()) if (!breakpoints.includes(old)) this.bindings.delete(old);
    this.byAddress = new Map();
    for (const breakpoint of breakpoints) {
      const binding = this.bindings.get(breakpoint) ?? this.bind(breakpoint);
      this.bindings.set(breakpoint, binding);
      if ('problem' in binding) continue;
      for (const address of binding.addresses) {
        const ids = [...(this.byAddress.get(address)?.ids ?? []), breakpoint.id];
        this.byAddress.set(address, { ids, line: binding.line });
      }
    }
  }

  private bind({ path, line }: SourceBreakpoint): Binding {
    const { app } = this.program;
    if (!app) return { problem: 'There are no symbols. Set "program" to the ELF file of this image.' };
    if (app.lines.files.length === 0) return { problem: 'The program has no debug information. Build it with -g.' };
    const files = this.sources.toBuilt(path, app.lines.files);
    if (files.length === 0) return { problem: 'This file is not part of the program.' };
    const statements = app.lines.statementsFrom(files, line);
    if (statements.length === 0) return { problem: 'There is no code on or after this line.' };
    const kept = firstOfEachCopy(app, statements);
    if (kept.length === 0) return { problem: 'The linker left this code out, because nothing uses it.' };
    const addresses = kept.map(({ address }) => pastPrologue(app, address));
    const moved = addresses[0] === kept[0].address ? undefined : app.lines.statementAt(addresses[0]);
    return { addresses, line: moved?.file === kept[0].file && moved.line >= line ? moved : kept[0] };
  }
}

/**
 * A line has several statements, and inlining or unrolling may have copied it. In each function, this keeps its first
 * statement and the copies of that one.
 */
function firstOfEachCopy(module: Module, statements: readonly Row[]): Row[] {
  const firsts = new Map<number | undefined, Row>();
  let previous: Row | undefined;
  return statements.filter((row) => {
    if (!module.isCode(row.address)) return false;
    const owner = module.functions.at(row.address)?.address;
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
