import type { SourceLine } from '../debuginfo/line-program';
import type { Module } from '../debuginfo/module';
import type { DescribedFrame } from '../inspection/stop-view';

/** A frame, as numbers that hold while the chip runs. On a damaged stack the stack pointer may be unknown. */
export interface Anchor {
  readonly pc: number;
  readonly stackPointer?: number;
}

/** An address as a step sees it. Code that is inlined into the step's function belongs to the line of its call. */
export interface Outlook {
  readonly line: SourceLine;
  readonly hiddenInlines: number;
  /** It is outside the inlined function that the step began in. */
  readonly isOutside: boolean;
}

export const isSameLine = (a?: SourceLine, b?: SourceLine): boolean => a?.line === b?.line && a?.file === b?.file;

const sharedLength = (a: readonly unknown[], b: readonly unknown[]): number => {
  const index = a.findIndex((each, at) => at >= b.length || each !== b[at]);
  return index < 0 ? a.length : index;
};

/** The function at an address, then those that are inlined there. */
const nestingAt = (module: Module | undefined, address: number): unknown[] =>
  (module?.framesAt(address) ?? []).map(({ scope }) => scope?.owner).reverse();

/** How many inlined functions begin at a return address. */
export function inlinesBeginningAt(module: Module | undefined, address: number): number {
  const nesting = nestingAt(module, address);
  return nesting.length - Math.max(1, sharedLength(nesting, nestingAt(module, address - 1)));
}

/** Where a step begins: the top of one thread's stack. */
export class Origin implements Anchor {
  readonly pc: number;
  readonly stackPointer?: number;
  readonly module?: Module;
  readonly line?: SourceLine;
  readonly isInlined: boolean;
  readonly hiddenInlines: number;
  /** Where the function that has the frame goes back to. */
  readonly outer?: Anchor & { readonly isCaller: boolean };
  private readonly nesting: readonly unknown[];

  constructor(
    frames: readonly DescribedFrame[],
    /** The thread has the CPU. */
    readonly isRunning: boolean,
  ) {
    const [top] = frames;
    ({ pc: this.pc, module: this.module, line: this.line } = top);
    this.stackPointer = top.a(1);
    this.isInlined = top.isInlined ?? false;
    const shown = frames.slice(0, frames.findIndex(({ isInlined }) => !isInlined) + 1);
    this.nesting = shown.map(({ scope }) => scope?.owner).reverse();
    this.hiddenInlines = Math.max(0, nestingAt(top.module, top.address).length - shown.length);
    const { outer } = top;
    this.outer = outer && { pc: outer.pc, stackPointer: outer.a(1), isCaller: outer.isCaller };
  }

  /** Undefined where no statement starts. */
  outlookAt(address: number): Outlook | undefined {
    const statement = this.module?.lines.statementAt(address);
    if (!this.module || !statement) return undefined;
    const frames = this.module.framesAt(address);
    const shared = sharedLength(nestingAt(this.module, address), this.nesting);
    const hiddenInlines = Math.max(0, frames.length - Math.max(1, shared));
    const line = hiddenInlines > 0 ? (frames[hiddenInlines].line ?? statement) : statement;
    return { line, hiddenInlines, isOutside: shared < this.nesting.length };
  }

  /** Every statement of the function that has the frame, after its prologue. */
  statements(): Map<number, Outlook> {
    const { module } = this;
    const statements = new Map<number, Outlook>();
    const symbol = module?.functions.at(this.pc);
    if (!module || !symbol) return statements;
    const body = module.bodyOf(symbol);
    for (const { address: start, end } of module.framesAt(this.pc).at(-1)?.ranges ?? []) {
      for (const { address } of module.lines.rowsBetween(start, end)) {
        const outlook = address >= symbol.address && address < body ? undefined : this.outlookAt(address);
        if (outlook) statements.set(address, outlook);
      }
    }
    return statements;
  }
}
