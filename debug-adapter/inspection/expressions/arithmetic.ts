import { inMemory } from '../../debuginfo/location';
import { truncate, wrap } from '../../debuginfo/numbers';
import { pathToBase } from '../../debuginfo/records';
import { nameOf, pointerTo, sizeOf } from '../../debuginfo/types';
import type { FloatType, IntegerType, PointerType, Type } from '../../debuginfo/types';
import { addressOf, constant, readScalar, reasonForAbsence, widthOf, type Datum, type Subject } from '../datum';
import { valueErrors } from '../errors';
import { memberDatum } from '../members';
import { DOUBLE, FLOAT, INT, LONG_LONG, UNSIGNED, UNSIGNED_LONG_LONG } from './c-types';

type Scalar = bigint | number;
type NumberType = IntegerType | FloatType;

const COMPARISONS: Readonly<Partial<Record<string, (a: Scalar, b: Scalar) => boolean>>> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
};
const REAL_OPERATIONS: Readonly<Partial<Record<string, (a: number, b: number) => number>>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};
const WHOLE_OPERATIONS: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
};

export const truth = (value: boolean): Datum => constant(INT, Number(value));
const isNumber = (type: Type): type is NumberType => type.kind === 'integer' || type.kind === 'float';

/** C's operators and conversions. With `isTypeOnly`, as under `sizeof`, nothing is read and values mean nothing. */
export class Arithmetic {
  constructor(
    private readonly subject: Subject,
    private readonly isTypeOnly = false,
  ) {}

  isTrue(datum: Datum): boolean {
    return Number(this.scalar(this.decayed(datum), 'test')) !== 0;
  }

  integer(datum: Datum, action: string): bigint {
    if (datum.type.kind !== 'integer') throw valueErrors.wrongType(action, nameOf(datum.type));
    return BigInt(this.scalar(datum, action));
  }

  addressOf(datum: Datum, target = datum.type): Datum {
    const address = this.isTypeOnly ? 1 : datum.bitSize === undefined ? addressOf(datum) : undefined;
    if (address !== undefined) return constant(pointerTo(target), address);
    const reason = reasonForAbsence(datum);
    throw reason ? valueErrors.unavailable(reason) : valueErrors.noAddress();
  }

  /** An array or a function stands for its address. */
  decayed(datum: Datum): Datum {
    const { type } = datum;
    if (type.kind === 'array') return this.addressOf(datum, type.element);
    return type.kind === 'function' ? this.addressOf(datum) : datum;
  }

  convert(from: Datum, type: Type): Datum {
    const datum = this.decayed(from);
    const action = `make ${nameOf(type)} of`;
    const value = this.scalar(datum, action);
    if (type.kind === 'float') return constant(type, value);
    const whole = typeof value === 'number' ? truncate(value) : value;
    if (type.kind === 'pointer') return constant(type, this.adjusted(whole, datum.type, type));
    if (type.kind !== 'integer') throw valueErrors.wrongType(action, nameOf(datum.type));
    return constant(
      type,
      type.style === 'boolean' ? Number(Number(value) !== 0) : wrap(whole, type.size * 8, type.isSigned),
    );
  }

  unary(operator: string, operand: Datum): Datum {
    if (operator === '!') return truth(!this.isTrue(operand));
    const action = `apply ${operator} to`;
    const type = this.promoted(operand, action);
    if (operator === '~') return constant(type, ~this.integer(operand, action));
    const value = this.scalar(operand, action);
    return constant(type, operator === '-' ? -value : value);
  }

  binary(operator: string, first: Datum, second: Datum): Datum {
    const [left, right] = [this.decayed(first), this.decayed(second)];
    const action = `apply ${operator} to`;
    const hasPointer = left.type.kind === 'pointer' || right.type.kind === 'pointer';
    if (hasPointer && (operator === '+' || operator === '-')) return this.movePointer(operator, left, right);
    // Unlike C, it lets a pointer be masked or shifted without a cast.
    const [a, b] = [left, right].map((each) => (each.type.kind === 'pointer' ? this.convert(each, UNSIGNED) : each));
    const isShift = operator === '<<' || operator === '>>';
    const type = isShift ? this.promoted(a, action) : this.commonType(a, b, action);
    const x = this.scalar(this.convert(a, type), action);
    const y = isShift ? this.integer(b, action) : this.scalar(this.convert(b, type), action);
    const [compare, real] = [COMPARISONS[operator], REAL_OPERATIONS[operator]];
    if (compare) return truth(compare(x, y));
    if (typeof x === 'number' || typeof y === 'number') {
      if (!real) throw valueErrors.wrongType(action, nameOf(type));
      return constant(type, real(Number(x), Number(y)));
    }
    if ((operator === '/' || operator === '%') && y === 0n) throw valueErrors.undefinedResult('divide by zero');
    if (isShift && (y < 0 || y >= type.size * 8))
      throw valueErrors.undefinedResult(`shift a value of ${type.size * 8} bits by ${y}`);
    return constant(type, WHOLE_OPERATIONS[operator](x, y));
  }

  /** The result of `?:`, whose type depends on both branches. */
  chosen(taken: Datum, other: Datum): Datum {
    if (!isNumber(taken.type) || !isNumber(other.type) || nameOf(taken.type) === nameOf(other.type)) return taken;
    return this.convert(taken, this.commonType(taken, other, 'choose'));
  }

  private scalar(datum: Datum, action: string): Scalar {
    const { type } = datum;
    if (!isNumber(type) && type.kind !== 'pointer') throw valueErrors.wrongType(action, nameOf(type));
    return this.isTypeOnly ? (type.kind === 'float' ? 1 : 1n) : readScalar(datum, this.subject);
  }

  /** The integer promotions. */
  private promoted(datum: Datum, action: string): NumberType {
    const { type } = datum;
    if (!isNumber(type)) throw valueErrors.wrongType(action, nameOf(type));
    if (type.kind === 'float') return type.size === FLOAT.size ? FLOAT : DOUBLE;
    const bits = widthOf(datum);
    if (bits <= 32) return bits < 32 || type.isSigned ? INT : UNSIGNED;
    return type.size > 8 ? type : type.isSigned ? LONG_LONG : UNSIGNED_LONG_LONG;
  }

  /** The usual arithmetic conversions. */
  private commonType(left: Datum, right: Datum, action: string): NumberType {
    const rank = (type: NumberType): number =>
      type.kind === 'float' ? 100 + type.size : 2 * type.size + Number(!type.isSigned);
    const [a, b] = [this.promoted(left, action), this.promoted(right, action)];
    return rank(a) >= rank(b) ? a : b;
  }

  private movePointer(operator: '+' | '-', left: Datum, right: Datum): Datum {
    const action = operator === '+' ? 'add to a pointer' : 'subtract from a pointer';
    const [pointer, other] = left.type.kind === 'pointer' ? [left, right] : [right, left];
    const { target } = pointer.type as PointerType;
    const size = BigInt(sizeOf(target) || 1);
    const address = BigInt(this.scalar(pointer, action));
    if (operator === '-' && other.type.kind === 'pointer')
      return constant(INT, BigInt.asIntN(32, address - BigInt(this.scalar(other, action))) / size);
    if (operator === '-' && pointer === right) throw valueErrors.undefinedResult('subtract a pointer from a number');
    return constant(pointer.type, address + this.integer(other, action) * (operator === '+' ? size : -size));
  }

  /** A cast between a class and its base moves the pointer. */
  private adjusted(address: bigint, from: Type, { target }: PointerType): bigint {
    if (from.kind !== 'pointer' || address === 0n) return address;
    const object: Datum = { type: from.target, location: inMemory(Number(address)) };
    const base = pathToBase(from.target, target)?.reduce((each, next) => memberDatum(each, next, this.subject), object);
    if (base) return BigInt(this.scalar(this.addressOf(base), 'cast'));
    const down = pathToBase(target, from.target) ?? [];
    if (down.some(({ isVirtual }) => isVirtual)) throw valueErrors.undefinedResult('cast down from a virtual base');
    return address - BigInt(down.reduce((sum, { bitOffset }) => sum + Math.floor(bitOffset / 8), 0));
  }
}
