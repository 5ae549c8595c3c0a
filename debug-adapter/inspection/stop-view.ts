import { IROM } from '../../emulator/chip/memory-map';
import { hex } from '../../emulator/core/format';
import { CPU_THREAD } from '../client';
import type { SourceLine } from '../debuginfo/line-program';
import type { Module, CodeFrame, Scope } from '../debuginfo/module';
import type { Program } from '../debuginfo/program';
import type { Stop } from '../execution/plan';
import type { Frame, Unwinder } from '../execution/unwinder';
import type { Threads } from '../rtos/threads';
import { withOrigin } from '../sources/code-names';
import { stackErrors } from '../unwinding/errors';
import { returnAddress, usesWindows } from '../unwinding/links';

export interface DescribedFrame extends Frame {
  readonly name: string;
  /** Where to look it up. A return address may already belong to the next line, or the next function. */
  readonly address: number;
  readonly module?: Module;
  readonly line?: SourceLine;
  readonly scope?: Scope;
  /** It shares its registers with the next frame. */
  readonly isInlined?: boolean;
  /** It only marks a place in the stack, such as "<interrupt>", and has no registers. */
  readonly isLabel?: boolean;
}

interface Parts {
  readonly program: Program;
  readonly unwinder: Unwinder;
}

/** The call stacks at one stop, each worked out when first asked for. */
export class StopView {
  private readonly stacks = new Map<number, readonly DescribedFrame[]>();
  private readonly pc: number;

  constructor(
    private readonly parts: Parts & { readonly threads: Threads },
    private readonly stop: Stop,
  ) {
    const [innermost] = parts.unwinder.frames();
    this.pc = innermost.pc;
  }

  /** Those of the thread that has the CPU. */
  get frames(): readonly DescribedFrame[] {
    return this.framesOf(CPU_THREAD.id);
  }

  framesOf(threadId: number): readonly DescribedFrame[] {
    const id = threadId === this.parts.threads.currentId ? CPU_THREAD.id : threadId;
    const frames = this.stacks.get(id) ?? this.unwind(id);
    this.stacks.set(id, frames);
    return frames;
  }

  /** For after an edit of registers or memory. */
  refresh(): void {
    this.stacks.clear();
  }

  private unwind(threadId: number): DescribedFrame[] {
    const { program, unwinder, threads } = this.parts;
    if (threadId === CPU_THREAD.id) {
      const frames = [...unwinder.frames()];
      // What the stop says about its line no longer holds once the PC has been edited.
      return describeStack(program, frames, frames[0].pc === this.pc ? this.stop : undefined);
    }
    const task = threads.task(threadId);
    if (!task) throw stackErrors.noSuchThread(threadId);
    return describeStack(program, [...unwinder.framesOfTask(task.topOfStack)]);
  }
}

/** The frame at the PC, with no unwinding. */
export function describeInnermost({ program, unwinder }: Parts, hiddenInlines = 0): DescribedFrame {
  const [frame] = unwinder.frames();
  return describe(program, frame, { hiddenInlines })[0];
}

function describeStack(program: Program, frames: readonly Frame[], stop?: Stop): DescribedFrame[] {
  const described = frames.flatMap((frame, depth) => [
    ...(depth > 0 && frame.interruptedBy !== undefined ? [label(frame.interruptedBy, frame.pc)] : []),
    ...describe(program, frame, depth === 0 ? stop : undefined),
  ]);
  const last = frames.at(-1);
  return last && hasLostItsCaller(program, last) ? [...described, label('corrupt stack', last.pc)] : described;
}

/** A stack ends in a link of 0, or in one to a loader that may be gone by now. */
function hasLostItsCaller(program: Program, frame: Frame): boolean {
  const link = frame.a(0);
  if (frame.a(1) === undefined) return true;
  if (!link || !usesWindows(program, frame.isCaller ? frame.pc - 1 : frame.pc)) return false;
  return link >>> 30 === 0 || returnAddress(link) >= IROM.end;
}

function label(text: string, pc: number): DescribedFrame {
  const nothing = (): undefined => undefined;
  const frame = { pc, isCaller: false, cfa: undefined, a: nothing, locationOf: nothing };
  return { ...frame, name: `<${text}>`, address: pc, isLabel: true };
}

/** The function that has the frame, after those that are inlined into it here. */
function describe(program: Program, frame: Frame, stop?: Pick<Stop, 'line' | 'hiddenInlines'>): DescribedFrame[] {
  const address = frame.isCaller ? frame.pc - 1 : frame.pc;
  const module = program.moduleAt(address);
  const functions: Partial<CodeFrame>[] = module?.framesAt(address) ?? [];
  if (functions.length === 0) functions.push({ line: module?.lines.lineAt(address) });
  const hidden = Math.min(stop?.hiddenInlines ?? 0, functions.length - 1);
  const topLine = stop?.line ?? (hidden === 0 ? module?.lines.statementAt(address) : undefined);
  return functions.slice(hidden).map(({ name = hex(frame.pc), line, scope, isInlined }, index) => {
    const description = {
      name: withOrigin(name, module),
      address,
      module,
      scope,
      isInlined,
      line: (index === 0 ? topLine : undefined) ?? line,
    };
    // Copied by descriptors, so that the frames outside it are still worked out only on demand.
    return Object.defineProperties(description, Object.getOwnPropertyDescriptors(frame)) as DescribedFrame;
  });
}
