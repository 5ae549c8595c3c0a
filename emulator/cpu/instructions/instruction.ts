import type { Size } from '../../memory/host-memory';
import type { Core } from '../core';
import type { Registers } from '../registers';
import type { Datapath } from './datapath';
import type { Operand } from './operands';

/** The meaning of an ordinary instruction. The numbers are its operands, in assembly order. */
export type Computation = <V>(x: Datapath<V>, a: number, b: number, c: number, d: number) => void;

/** The meaning of an instruction that works on the core itself. It returns the next PC if it jumps. */
export type Control = (core: Core, a: number, b: number) => number | void;

export interface Traits {
  /** Absent where execution always goes on to the next instruction. */
  readonly flow?: 'branch' | 'jump' | 'call' | 'return';
  /** A register that it uses without naming it, which counts in the window check. */
  readonly implicitRegister?: number;
  /** A window check of its own. It returns true if it took a window exception. */
  readonly windowCheck?: (registers: Registers) => boolean;
  /** It may change which registers are safe to use without an overflow. */
  readonly changesWindowRules?: boolean;
  /** A load or store whose operands are the data register, the base register and an offset. */
  readonly transfer?: { readonly direction: 'load' | 'store'; readonly size: Size };
  /** Bits that the hardware does not decode. */
  readonly ignoredBits?: number;
}

export interface Instruction extends Traits {
  readonly name: string;
  /** The word with all operands zero. */
  readonly opcode: number;
  readonly operands: readonly Operand[];
  readonly compute?: Computation;
  readonly control?: Control;
  /** The exception that is all it does. */
  readonly cause?: number;
}

export function compute(
  name: string,
  opcode: number,
  operands: Operand[],
  compute: Computation,
  traits?: Traits,
): Instruction {
  return { name, opcode, operands, compute, ...traits };
}

export function control(
  name: string,
  opcode: number,
  operands: Operand[],
  control: Control,
  traits?: Traits,
): Instruction {
  return { name, opcode, operands, control, ...traits };
}

export function raise(name: string, opcode: number, operands: Operand[], cause: number): Instruction {
  return { name, opcode, operands, cause };
}
