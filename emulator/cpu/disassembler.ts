import { hex } from '../core/format';
import type { Decoded } from './decoder';
import { callAddress, literalAddress, type Operand } from './instructions/operands';

function formatOperand({ kind }: Operand, value: number, pc: number): string {
  switch (kind) {
    case 'register':
      return `a${value}`;
    case 'immediate':
      return String(value);
    case 'target':
      return hex(pc + value);
    case 'call':
      return hex(callAddress(pc, value));
    case 'literal':
      return hex(literalAddress(pc, value));
  }
}

/** Assembly text with GNU mnemonics, such as `l32i a2, a1, 8`. */
export function disassemble({ instruction, a, b, c, d }: Decoded, pc: number): string {
  const values = [a, b, c, d];
  const operands = instruction.operands.map((operand, index) => formatOperand(operand, values[index], pc));
  return `${instruction.name} ${operands.join(', ')}`.trimEnd();
}
