import { posix } from 'node:path';
import { hex } from '../../emulator/core/format';
import type { Program } from '../debuginfo/program';
import type { Unwinder } from '../execution/unwinder';
import type { CodePlace } from '../protocol-registers';
import { placesIn } from './code-names';
import type { SourceLocator } from './source-locator';

/** Deep enough to get from a driver's insides out to its user. */
const MAX_CALLERS = 16;

/** Says where in the sources an instruction is. */
export class Places {
  constructor(
    private readonly program: Program,
    private readonly sources: SourceLocator,
    private readonly unwinder: Unwinder,
  ) {}

  /** The innermost function, which may be an inlined one. */
  at(pc: number): CodePlace {
    return this.allAt(pc)[0];
  }

  /** The functions that are inlined at `pc`, innermost first, then the one that holds them. */
  allAt(pc: number): CodePlace[] {
    return this.locate(placesIn(this.program.moduleAt(pc), pc));
  }

  /** The instruction that has just run, then its callers. Call it between runs. */
  stackFrom(pc: number): CodePlace[] {
    const stack = this.allAt(pc);
    const [innermost] = this.unwinder.frames();
    // If the CPU has gone on into another function, its callers are not this instruction's.
    if (this.allAt(innermost.pc).at(-1)?.function !== stack.at(-1)?.function) return stack;
    for (let frame = innermost.caller; frame && stack.length <= MAX_CALLERS; frame = frame.caller)
      stack.push(...this.allAt(frame.pc - 1));
    return stack;
  }

  /** Adds the files on this machine. */
  locate(places: readonly CodePlace[]): CodePlace[] {
    return places.map((place) =>
      place.file === undefined ? place : { ...place, path: this.sources.toLocal(place.file) },
    );
  }

  /** In a few words. */
  describe(pc: number): string {
    const { file, line, function: name } = this.at(pc);
    return file === undefined ? (name ?? hex(pc)) : `${posix.basename(file)}:${line}`;
  }
}
