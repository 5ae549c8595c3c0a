// What source/libgcc leaves to the host. A double has over twice the bits of a single, so rounding a sum, product or
// quotient first to one and then to the other is exact. Which NaN comes out is as observed in Espressif's ROM.
import type { HostCall, HostRoutine, HostRoutines } from './call';
import { DOUBLE, SIGN, SINGLE, type Encoding, type FloatFormat } from './float-formats';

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
  if (format.words === 1) call.setResult(result.high);
  else call.setResult(result.low, result.high);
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

export const SOFT_FLOAT_ROUTINES: HostRoutines = {
  host_add_single: binary(SINGLE, add, CYCLES.add),
  host_add_double: binary(DOUBLE, add, CYCLES.add),
  host_multiply_single: binary(SINGLE, multiply, CYCLES.multiply),
  host_multiply_double: binary(DOUBLE, multiply, CYCLES.multiply),
  host_divide_single: binary(SINGLE, divide, CYCLES.divideSingle),
  host_divide_double: binary(DOUBLE, divide, CYCLES.divideDouble),
  host_widen: conversion(SINGLE, DOUBLE),
  host_narrow: conversion(DOUBLE, SINGLE),
};
