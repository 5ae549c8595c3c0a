import { hex } from '../../emulator/core/format';
import type { SourceLine } from '../debuginfo/line-program';
import type { Program } from '../debuginfo/program';
import type { Stop } from '../execution/plan';
import type { Frame, Unwinder } from '../execution/unwinder';

export interface DescribedFrame extends Frame {
  readonly name: string;
  readonly line?: SourceLine;
}

/** The call stack at one stop, worked out when first asked for. */
export class StopView {
  private described?: readonly DescribedFrame[];

  constructor(
    private readonly parts: { readonly program: Program; readonly unwinder: Unwinder },
    private readonly stop: Stop,
  ) {}

  get frames(): readonly DescribedFrame[] {
    return (this.described ??= Array.from(this.parts.unwinder.frames(), (frame, depth) =>
      this.describe(frame, depth === 0 ? this.stop.line : undefined),
    ));
  }

  private describe(frame: Frame, knownLine: SourceLine | undefined): DescribedFrame {
    // A return address may already belong to the next line, or the next function.
    const address = frame.isCaller ? frame.pc - 1 : frame.pc;
    const module = this.parts.program.moduleAt(address);
    const name = module?.functions.at(address)?.name ?? hex(frame.pc);
    return {
      ...frame,
      name: module?.name === 'ROM' ? `${name} (ROM)` : name,
      line: knownLine ?? module?.lines.statementAt(address) ?? module?.lines.lineAt(address),
    };
  }
}
