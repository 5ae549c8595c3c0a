import { Reason, Unavailable } from './location';
import { bitsOfFloat, floatFromBits, truncate, wrap } from './numbers';
import type { FloatType, IntegerType } from './types';

/** An element of a location expression's stack. Without a type it is an integer as wide as an address. */
export interface Operand {
  readonly bits: bigint;
  readonly type?: IntegerType | FloatType;
}

const ADDRESS_BITS = 32;
const MAX_SHIFT = 128n;

type Scalar = bigint | number;

const widthOf = ({ type }: Operand): number => (type ? type.size * 8 : ADDRESS_BITS);
export const unsigned = (operand: Operand): bigint => BigInt.asUintN(widthOf(operand), operand.bits);
const signed = (operand: Operand): bigint => BigInt.asIntN(widthOf(operand), operand.bits);

function valueOf(operand: Operand, isSignedByDefault = true): Scalar {
  const { bits, type } = operand;
  if (type?.kind === 'float') return floatFromBits(bits, type.size);
  return wrap(bits, widthOf(operand), type?.isSigned ?? isSignedByDefault);
}

function operandOf(value: Scalar, type: Operand['type']): Operand {
  if (type?.kind === 'float') return { bits: bitsOfFloat(Number(value), type.size), type };
  return { bits: unsigned({ bits: typeof value === 'number' ? truncate(value) : value, type }), type };
}

export const converted = (operand: Operand, type: Operand['type']): Operand => operandOf(valueOf(operand, false), type);

function divisor(value: bigint): bigint {
  if (value === 0n) throw new Unavailable(Reason.optimisedOut);
  return value;
}

const shift = (count: Operand): bigint => (unsigned(count) < MAX_SHIFT ? unsigned(count) : MAX_SHIFT);

type Binary = (a: Operand, b: Operand) => Operand;

const bitwise =
  (compute: (a: Operand, b: Operand) => bigint): Binary =>
  (a, b) => ({ bits: unsigned({ bits: compute(a, b), type: a.type }), type: a.type });

const arithmetic =
  (whole: (a: bigint, b: bigint) => bigint, real: (a: number, b: number) => number, isSigned = true): Binary =>
  (a, b) => {
    const [x, y] = [valueOf(a, isSigned), valueOf(b, isSigned)];
    return operandOf(typeof x === 'bigint' && typeof y === 'bigint' ? whole(x, y) : real(Number(x), Number(y)), a.type);
  };

const comparison =
  (test: (a: Scalar, b: Scalar) => boolean): Binary =>
  (a, b) => ({ bits: BigInt(test(valueOf(a), valueOf(b))) });

// prettier-ignore
/** By opcode: and, div, minus, mod, mul, or, plus, shl, shr, shra, xor, eq, ge, gt, le, lt and ne. */
export const BINARY_OPERATIONS: Readonly<Partial<Record<number, Binary>>> = {
  0x1a: bitwise((a, b) => a.bits & b.bits),
  0x1b: arithmetic((a, b) => a / divisor(b), (a, b) => a / b),
  0x1c: arithmetic((a, b) => a - b, (a, b) => a - b),
  0x1d: arithmetic((a, b) => a % divisor(b), (a, b) => a % b, false),
  0x1e: arithmetic((a, b) => a * b, (a, b) => a * b),
  0x21: bitwise((a, b) => a.bits | b.bits),
  0x22: arithmetic((a, b) => a + b, (a, b) => a + b),
  0x24: bitwise((a, b) => a.bits << shift(b)),
  0x25: bitwise((a, b) => unsigned(a) >> shift(b)),
  0x26: bitwise((a, b) => signed(a) >> shift(b)),
  0x27: bitwise((a, b) => a.bits ^ b.bits),
  0x29: comparison((a, b) => a === b),
  0x2a: comparison((a, b) => a >= b),
  0x2b: comparison((a, b) => a > b),
  0x2c: comparison((a, b) => a <= b),
  0x2d: comparison((a, b) => a < b),
  0x2e: comparison((a, b) => a !== b),
};

const negated = (a: Operand): Operand => operandOf(-valueOf(a), a.type);

/** By opcode: abs, neg and not. */
export const UNARY_OPERATIONS: Readonly<Partial<Record<number, (a: Operand) => Operand>>> = {
  0x19: (a) => (valueOf(a) < 0 ? negated(a) : a),
  0x1f: negated,
  0x20: (a) => ({ bits: unsigned({ bits: ~a.bits, type: a.type }), type: a.type }),
};
