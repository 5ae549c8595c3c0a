import { posix } from 'node:path';
import { hex } from '../../emulator/core/format';
import type { Program } from '../debuginfo/program';
import type { Unwinder } from '../execution/unwinder';
import type { CodePlace } from '../protocol-registers';
import type { SourceLocator } from './source-locator';

/** Deep enough to get from a driver's insides out to its user. */
const MAX_CALLERS = 12;

/** Says where in the sources an instruction is. */
export class Places {
  constructor(
    private readonly program: Program,
    private readonly sources: SourceLocator,
    private readonly unwinder: Unwinder,
  ) {}

  at(pc: number): CodePlace {
    const module = this.program.moduleAt(pc);
    const name = module?.functions.at(pc)?.name;
    const row = module?.lines.lineAt(pc);
    return {
      pc,
      function: name && module?.name === 'ROM' ? `${name} (ROM)` : name,
      ...(row && { file: row.file, line: row.line, path: this.sources.toLocal(row.file) }),
    };
  }

  /** The instruction that has just run, then its callers. Call it between runs. */
  stackFrom(pc: number): CodePlace[] {
    const stack = [this.at(pc)];
    for (const frame of this.unwinder.frames()) {
      // If the CPU has gone on into another function, its callers are not this instruction's.
      if (!frame.isCaller && this.at(frame.pc).function !== stack[0].function) break;
      if (frame.isCaller && stack.push(this.at(frame.pc - 1)) > MAX_CALLERS) break;
    }
    return stack;
  }

  /** In a few words. */
  describe(pc: number): string {
    const { file, line, function: name } = this.at(pc);
    return file === undefined ? (name ?? hex(pc)) : `${posix.basename(file)}:${line}`;
  }
}
