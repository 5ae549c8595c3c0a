import { Vector } from '../../emulator/cpu/exceptions';
import { WINDOW_POSITIONS } from '../../emulator/cpu/registers';
import { PS, PS_OWB_SHIFT, SR } from '../../emulator/cpu/special-registers';
import { callIncrement } from '../../emulator/cpu/windows';
import type { Machine } from '../../emulator/machine';
import type { Program } from '../debuginfo/program';

export interface Frame {
  /** Where execution goes on. */
  readonly pc: number;
  /** It is waiting for the call before `pc` to return. */
  readonly isCaller: boolean;
  /** a0 to a15, unsigned. Undefined for those that its callee has taken over. */
  a(index: number): number | undefined;
}

interface WindowFrame extends Frame {
  /** Its WINDOWBASE while it is in the register file, not wrapped. Undefined once it is on the stack. */
  readonly position?: number;
}

const MAX_DEPTH = 1000;
const CALL_LENGTH = 3;
/** A frame's a0 to a3 are spilled just below its callee's stack pointer. */
const BASE_SAVE_AREA = 16;

/** Follows the register windows, live and spilled, by peeks alone. It ends where the chain stops making sense. */
export class Unwinder {
  constructor(
    private readonly machine: Machine,
    private readonly program: Program,
  ) {}

  /** Innermost first. */
  *frames(): Generator<Frame> {
    const { pc, sr } = this.machine.cpu.core.registers;
    let frame: WindowFrame | undefined = this.liveFrame(pc, sr[SR.WINDOWBASE]);
    const vector = pc - (sr[SR.VECBASE] >>> 0);
    if (sr[SR.PS] & PS.EXCM && vector >= 0 && vector < Vector.level(2)) {
      yield frame;
      frame = this.liveFrame(sr[SR.EPC + 1] >>> 0, (sr[SR.PS] & PS.OWB) >> PS_OWB_SHIFT);
    }
    const top = frame.position ?? 0;
    for (let depth = 0; frame && depth < MAX_DEPTH; depth++) {
      yield frame;
      frame = this.callerOf(frame, top);
    }
  }

  private callerOf(frame: WindowFrame, top: number): WindowFrame | undefined {
    const { registers } = this.machine.cpu.core;
    // Until ENTRY has run, the window is still the caller's.
    const isEntering = !frame.isCaller && this.program.instructionAt(frame.pc).instruction.name === 'entry';
    const link = frame.a(isEntering ? callIncrement(registers) * 4 : 0) ?? 0;
    const size = link >>> 30;
    const pc = ((frame.pc & 0xc000_0000) | (link & 0x3fff_ffff)) >>> 0;
    const { flow, implicitRegister } = this.program.instructionAt(pc - CALL_LENGTH).instruction;
    if (size === 0 || flow !== 'call' || implicitRegister !== size * 4) return undefined;

    if (frame.position !== undefined) {
      const position = frame.position - (isEntering ? 0 : size);
      const isLive = (registers.sr[SR.WINDOWSTART] >> (position & (WINDOW_POSITIONS - 1))) & 1;
      if (isLive && top - position < WINDOW_POSITIONS) return this.liveFrame(pc, position, size);
    }
    const stackPointer = frame.a(1) ?? 0;
    const caller = this.spilledFrame(pc, stackPointer, size);
    // Stacks grow down, so this also ends a chain that has become a loop.
    return (caller.a(1) ?? 0) > stackPointer ? caller : { pc, isCaller: true, a: () => undefined };
  }

  private liveFrame(pc: number, position: number, callSize?: number): WindowFrame {
    const { ar } = this.machine.cpu.core.registers;
    const a = (index: number): number | undefined =>
      index < (callSize ?? 4) * 4 ? ar[(position * 4 + index) & (ar.length - 1)] >>> 0 : undefined;
    return { pc, isCaller: callSize !== undefined, position, a };
  }

  private spilledFrame(pc: number, calleeStackPointer: number, callSize: number): WindowFrame {
    const saved = (stackPointer: number | undefined, offset: number): number | undefined =>
      stackPointer === undefined ? undefined : this.machine.memory.peekWord((stackPointer + offset) >>> 0);
    const a = (index: number): number | undefined => {
      if (index >= callSize * 4) return undefined;
      if (index < 4) return saved(calleeStackPointer, index * 4 - BASE_SAVE_AREA);
      // The others are at the top of its own frame, which ends at its caller's stack pointer.
      return saved(saved(a(1), 4 - BASE_SAVE_AREA), (index - 4) * 4 - callSize * BASE_SAVE_AREA);
    };
    return { pc, isCaller: true, a };
  }
}
