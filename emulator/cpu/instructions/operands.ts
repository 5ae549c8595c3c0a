/** Where an operand sits in an instruction word, and what it means. */
export interface Operand {
  /** A `target` is an offset from the PC, and a `call` or `literal` one from the PC rounded to a word. */
  readonly kind: 'register' | 'immediate' | 'target' | 'call' | 'literal';
  /** The bits of the word that it takes up. */
  readonly bits: number;
  readonly decode: (word: number) => number;
}

/** Bit ranges as `[low, width]`, most significant part first. */
type Parts = readonly (readonly [low: number, width: number])[];

function operand(kind: Operand['kind'], parts: Parts, meaning = (raw: number): number => raw): Operand {
  const ones = (width: number): number => (1 << width) - 1;
  return {
    kind,
    bits: parts.reduce((bits, [low, width]) => bits | (ones(width) << low), 0),
    decode: (word) => meaning(parts.reduce((raw, [low, width]) => (raw << width) | ((word >> low) & ones(width)), 0)),
  };
}

const signed = (raw: number, width: number): number => (raw << (32 - width)) >> (32 - width);
const immediate = (parts: Parts, meaning?: (raw: number) => number): Operand => operand('immediate', parts, meaning);

// The ISA's field names.
const t = [4, 4] as const;
const s = [8, 4] as const;
const r = [12, 4] as const;
const op2 = [20, 4] as const;
const imm8 = [16, 8] as const;
const imm12 = [12, 12] as const;
const offset18 = [6, 18] as const;
const bit = (position: number): Parts[number] => [position, 1];

const B4CONST = [-1, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 32, 64, 128, 256];
const B4CONSTU = [32768, 65536, ...B4CONST.slice(2)];

export const AR = operand('register', [r]);
export const AS = operand('register', [s]);
export const AT = operand('register', [t]);

export const IMM_S = immediate([s]);
export const IMM_T = immediate([t]);
export const SIGNED_4 = immediate([t], (raw) => signed(raw, 4));
export const SIGNED_8 = immediate([imm8], (raw) => signed(raw, 8));
export const SIGNED_8_BY_256 = immediate([imm8], (raw) => signed(raw, 8) << 8);
export const SIGNED_12 = immediate([s, imm8], (raw) => signed(raw, 12));
export const NARROW_ADDEND = immediate([t], (raw) => raw || -1);
export const NARROW_CONSTANT = immediate([[4, 3], r], (raw) => (raw >= 96 ? raw - 128 : raw));
export const BRANCH_CONSTANT = immediate([r], (raw) => B4CONST[raw]);
export const BRANCH_CONSTANT_UNSIGNED = immediate([r], (raw) => B4CONSTU[raw]);
export const BIT_NUMBER = immediate([bit(12), t]);
export const SIGN_BIT = immediate([t], (raw) => raw + 7);
export const FRAME_SIZE = immediate([imm12], (raw) => raw * 8);
export const GPIO_MASK = immediate([s, t]);

export const SHIFT_LEFT = immediate([bit(20), t], (raw) => 32 - raw);
export const SHIFT_RIGHT = immediate([bit(20), s]);
export const SHIFT_AMOUNT = immediate([bit(4), s]);
export const FIELD_POSITION = immediate([bit(16), s]);
export const FIELD_WIDTH = immediate([op2], (raw) => raw + 1);

export const scaledOffset = (size: number): Operand => immediate([imm8], (raw) => raw * size);
export const NARROW_OFFSET = immediate([r], (raw) => raw * 4);
export const SPILL_OFFSET = immediate([r], (raw) => raw * 4 - 64);

export const TARGET_6 = operand('target', [[4, 2], r], (raw) => raw + 4);
export const TARGET_8 = operand('target', [imm8], (raw) => signed(raw, 8) + 4);
export const TARGET_12 = operand('target', [imm12], (raw) => signed(raw, 12) + 4);
export const TARGET_18 = operand('target', [offset18], (raw) => signed(raw, 18) + 4);
export const CALL_TARGET = operand('call', [offset18], (raw) => signed(raw, 18) * 4 + 4);
export const LITERAL = operand('literal', [[8, 16]], (raw) => (raw - 0x10000) * 4);

export const callAddress = (pc: number, offset: number): number => ((pc & ~3) + offset) >>> 0;
export const literalAddress = (pc: number, offset: number): number => (((pc + 3) & ~3) + offset) >>> 0;
