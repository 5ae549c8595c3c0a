// What source/libgcc leaves to the host. A double has over twice the bits of a single, so rounding a sum, product or
// quotient first to one and then to the other is exact. Which NaN comes out is as observed in Espressif's ROM.
import type { HostCall, HostRoutine, HostRoutines } from './call';
import { DOUBLE, SIGN, SINGLE, wordsOf, type Encoding, type FloatFormat } from './float-formats';

type Operation = (format: FloatFormat, a: Encoding, b: Encoding) => Encoding;

/** About what Espressif's ROM takes. */
const CYCLES = { add: 20, multiply: 30, divideSingle: 150, divideDouble: 550, convert: 5 };

const quieted = ({ quietNan }: FloatFormat, { high, low }: Encoding): Encoding => ({ high: high | quietNan, low });
const timesSignOf = (other: Encoding, { high, low }: Encoding): Encoding => ({ high: high ^ (other.high & SIGN), low });

const add: Operation = (format, a, b) => {
  const x = format.decode(a);
  const y = format.decode(b);
  if (!Number.isNaN(x + y)) return format.encode(x + y);
  if (!Number.isFinite(x) && !Number.isFinite(y) && (a.high ^ b.high) & SIGN) return quieted(format, a);
  return Number.isNaN(x) ? a : b;
};

const multiply: Operation = (format, a, b) => {
  const x = format.decode(a);
  const y = format.decode(b);
  if (!Number.isNaN(x * y)) return format.encode(x * y);
  if (x === 0) return quieted(format, { high: b.high, low: 0 });
  if (y === 0) return quieted(format, a);
  return Number.isNaN(y) ? timesSignOf(a, b) : timesSignOf(b, a);
};

const divide: Operation = (format, a, b) => {
  const x = format.decode(a);
  const y = format.decode(b);
  if (!Number.isNaN(x / y)) return format.encode(x / y);
  if (Number.isFinite(x) && Number.isNaN(y)) return b;
  return timesSignOf(b, Number.isNaN(x) && Number.isFinite(y) ? a : quieted(format, a));
};

function finish(call: HostCall, format: FloatFormat, result: Encoding, cycles: number): void {
  call.setResult(...wordsOf(format, result));
  call.spend(cycles);
}

function binary(format: FloatFormat, operation: Operation, cycles: number): HostRoutine {
  return (call) =>
    finish(call, format, operation(format, format.argument(call, 0), format.argument(call, format.words)), cycles);
}

/** A NaN keeps only its sign. */
function conversion(from: FloatFormat, to: FloatFormat): HostRoutine {
  return (call) => {
    const argument = from.argument(call, 0);
    const { high, low } = to.encode(from.decode(argument));
    finish(call, to, { high: high | (argument.high & SIGN), low }, CYCLES.convert);
  };
}

/** By repeated squaring, from the lowest bit of the exponent up. */
function power(format: FloatFormat, divideCycles: number): HostRoutine {
  return (call) => {
    const exponent = call.int(format.words);
    const one = format.encode(1);
    let square = format.argument(call, 0);
    let result = exponent & 1 ? square : one;
    let cycles = 0;
    for (let bits = Math.abs(exponent) >>> 1; bits; bits >>>= 1) {
      square = multiply(format, square, square);
      if (bits & 1) result = multiply(format, result, square);
      cycles += (1 + (bits & 1)) * (1 + format.words) * CYCLES.add;
    }
    if (exponent < 0) finish(call, format, divide(format, one, result), cycles + divideCycles);
    else finish(call, format, result, cycles);
  };
}

export const SOFT_FLOAT_ROUTINES: HostRoutines = {
  host_add_single: binary(SINGLE, add, CYCLES.add),
  host_add_double: binary(DOUBLE, add, CYCLES.add),
  host_multiply_single: binary(SINGLE, multiply, CYCLES.multiply),
  host_multiply_double: binary(DOUBLE, multiply, CYCLES.multiply),
  host_divide_single: binary(SINGLE, divide, CYCLES.divideSingle),
  __divdf3: binary(DOUBLE, divide, CYCLES.divideDouble),
  host_widen: conversion(SINGLE, DOUBLE),
  host_narrow: conversion(DOUBLE, SINGLE),
  __powisf2: power(SINGLE, CYCLES.divideSingle),
  __powidf2: power(DOUBLE, CYCLES.divideDouble),
};
