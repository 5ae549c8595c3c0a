import { instructionLength } from './instruction-length';
import type { Computation, Control, Instruction, Traits } from './instructions/instruction';
import { ILLEGAL } from './instructions/system';
import { INSTRUCTIONS } from './instructions/table';

export { instructionLength };

/** An instruction word taken apart. It does not depend on the address that it came from. */
export interface Decoded {
  readonly word: number;
  readonly length: 2 | 3;
  readonly instruction: Instruction;
  /** Operands in assembly order. */
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
  /** How many groups of four registers above a0-a3 it reaches, for the window check. */
  readonly reach: number;
  // Copied from the instruction, so that the interpreter meets objects of one shape only.
  readonly compute: Computation | undefined;
  readonly control: Control | undefined;
  readonly windowCheck: Traits['windowCheck'];
}

/** The bits that tell this instruction from others. */
export function opcodeMask({ operands, ignoredBits = 0 }: Instruction): number {
  return operands.reduce((mask, operand) => mask & ~operand.bits, 0xff_ffff & ~ignoredBits);
}

const CANDIDATES_BY_OP0 = Array.from({ length: 16 }, (_, op0) =>
  INSTRUCTIONS.filter(({ opcode }) => (opcode & 0xf) === op0).map((instruction) => ({
    instruction,
    opcode: instruction.opcode,
    mask: opcodeMask(instruction),
  })),
);

function takeApart(word: number): Decoded {
  const instruction =
    CANDIDATES_BY_OP0[word & 0xf].find(({ opcode, mask }) => (word & mask) === opcode)?.instruction ?? ILLEGAL;
  const { operands, implicitRegister = 0, compute, control, windowCheck } = instruction;
  const values = operands.map((operand) => operand.decode(word));
  const highest = Math.max(implicitRegister, ...values.filter((_, index) => operands[index].kind === 'register'));
  const [a = 0, b = 0, c = 0, d = 0] = values;
  return {
    word,
    length: instructionLength(word),
    instruction,
    a,
    b,
    c,
    d,
    reach: highest >> 2,
    compute,
    control,
    windowCheck,
  };
}

const CACHE_BITS = 15;
const cache = new Array<Decoded>(1 << CACHE_BITS).fill(takeApart(0));

/** Decodes the instruction in the low bytes of `bytes`. What is not an instruction decodes as ILL. */
export function decode(bytes: number): Decoded {
  const word = bytes & (instructionLength(bytes) === 2 ? 0xffff : 0xff_ffff);
  const slot = Math.imul(word, 0x9e37_79b1) >>> (32 - CACHE_BITS);
  const cached = cache[slot];
  return cached.word === word ? cached : (cache[slot] = takeApart(word));
}
