// (a + bi) times or over (c + di), with the care for infinities that Annex G of the C standard asks for.
import type { HostRoutine, HostRoutines } from './call';
import { DOUBLE, SIGN, SINGLE, wordsOf, type FloatFormat } from './float-formats';

type Complex = readonly [real: number, imaginary: number];
/** `signs` has 1 or -1 for each of a, b, c and d, which a NaN would not keep. */
type Operation = (round: FloatFormat['round'], parts: readonly number[], signs: readonly number[]) => Complex;

const isInfinite = (value: number): boolean => Math.abs(value) === Infinity;
const isLost = (result: Complex): boolean => result.every(Number.isNaN);
const scaled = (factor: number, [real, imaginary]: Complex): Complex => [factor * real, factor * imaginary];

/** Where an infinite operand points: each part becomes a one or a zero. */
const direction = (parts: readonly number[], signs: readonly number[]): number[] =>
  parts.map((part, index) => Number(isInfinite(part)) * signs[index]);

const multiply: Operation = (round, parts, signs) => {
  const terms = ([a, b, c, d]: readonly number[]): number[] => [a * c, b * d, a * d, b * c].map(round);
  const product = ([ac, bd, ad, bc]: readonly number[]): Complex => [round(ac - bd), round(ad + bc)];
  const result = product(terms(parts));
  if (!isLost(result) || ![...parts, ...terms(parts)].some(isInfinite)) return result;
  const directions = direction(parts, signs);
  const repaired = parts.map((part, index) =>
    isInfinite(part) || isInfinite(parts[index ^ 1]) || Number.isNaN(part) ? directions[index] : part,
  );
  return scaled(Infinity, product(terms(repaired)));
};

/** Smith's method, which avoids the overflow of c² + d². */
function quotient(round: FloatFormat['round'], [a, b, c, d]: readonly number[]): Complex {
  const isSteep = Math.abs(c) < Math.abs(d);
  const ratio = round(isSteep ? c / d : d / c);
  const part = (value: number): number => round(value * ratio);
  const [real, imaginary, divisor] = (
    isSteep ? [part(a) + b, part(b) - a, part(c) + d] : [part(b) + a, b - part(a), part(d) + c]
  ).map(round);
  return [real / divisor, imaginary / divisor];
}

const divide: Operation = (round, parts, signs) => {
  const result = quotient(round, parts);
  if (!isLost(result)) return result;
  const [a, b, c, d] = parts;
  const [aWay, bWay, cWay, dWay] = direction(parts, signs);
  const timesConjugate = (p: number, q: number, r: number, s: number): Complex => [
    round(p * r + q * s),
    round(q * r - p * s),
  ];
  if (c === 0 && d === 0) return scaled(signs[2] * Infinity, [a, b]);
  if ([a, b].some(isInfinite) && [c, d].every(Number.isFinite))
    return scaled(Infinity, timesConjugate(aWay, bWay, c, d));
  if ([c, d].some(isInfinite) && [a, b].every(Number.isFinite)) return scaled(0, timesConjugate(a, b, cWay, dWay));
  return result;
};

function routine(format: FloatFormat, operation: Operation, cycles: number): HostRoutine {
  return (call) => {
    const encodings = [0, 1, 2, 3].map((index) => format.argument(call, index * format.words));
    const parts = encodings.map((encoding) => format.decode(encoding));
    const signs = encodings.map(({ high }) => (high & SIGN ? -1 : 1));
    const [real, imaginary] = operation(format.round, parts, signs);
    call.setResult(...wordsOf(format, format.encode(real)), ...wordsOf(format, format.encode(imaginary)));
    call.spend(cycles);
  };
}

export const COMPLEX_ROUTINES: HostRoutines = {
  __mulsc3: routine(SINGLE, multiply, 280),
  __muldc3: routine(DOUBLE, multiply, 420),
  __divsc3: routine(SINGLE, divide, 800),
  __divdc3: routine(DOUBLE, divide, 2100),
};
