// Each libgcc routine, with a source of arguments and what JavaScript's arithmetic says that it returns.
import type { SeededRandom } from '../../support/seeded-random';
import type { LibraryBench } from './bench';
import { argumentOf, bitPattern, floatBits, FORMATS, type Format } from './inputs';

/** `expected` is missing where C leaves the result open. 'NaN' stands for any NaN. */
export interface ArithmeticCase {
  args: (number | bigint)[];
  width: number;
  expected?: bigint | number | 'NaN';
}

type Source = (random: SeededRandom) => ArithmeticCase;
export const ARITHMETIC: Record<string, Source> = {};

export const resultOf = (bench: LibraryBench, name: string, { args, width }: ArithmeticCase) =>
  BigInt.asUintN(width, bench.callWide(name, ...args));

const digits = (value: bigint) => (value ? value.toString(2).length : 0);
const ones = (value: bigint) => value.toString(2).replaceAll('0', '').length;
const reversed = (value: bigint, width: number) =>
  BigInt(
    `0x${Buffer.from(value.toString(16).padStart(width / 4, '0'), 'hex')
      .reverse()
      .toString('hex')}`,
  );

for (const [mode, width] of [
  ['si', 32],
  ['di', 64],
] as const) {
  const signed = (value: bigint) => BigInt.asIntN(width, value);
  const define = (
    name: string,
    count: number,
    resultWidth: number,
    reference: (...values: bigint[]) => ArithmeticCase['expected'],
  ) => {
    ARITHMETIC[`__${name}`] = (random) => {
      const values = [bitPattern(random, width), bitPattern(random, width) || 1n].slice(0, count);
      return {
        args: values.map((value) => argumentOf(width, value)),
        width: resultWidth,
        expected: reference(...values),
      };
    };
  };
  define(`mul${mode}3`, 2, width, (a, b) => a * b);
  define(`udiv${mode}3`, 2, width, (a, b) => a / b);
  define(`umod${mode}3`, 2, width, (a, b) => a % b);
  define(`div${mode}3`, 2, width, (a, b) => signed(a) / signed(b));
  define(`mod${mode}3`, 2, width, (a, b) => signed(a) % signed(b));
  define(`clz${mode}2`, 1, 32, (a) => width - digits(a));
  define(`ctz${mode}2`, 1, 32, (a) => (a ? digits(a & -a) - 1 : undefined));
  define(`ffs${mode}2`, 1, 32, (a) => digits(a & -a));
  define(`clrsb${mode}2`, 1, 32, (a) => width - 1 - digits(signed(a) < 0 ? ~signed(a) : a));
  define(`popcount${mode}2`, 1, 32, ones);
  define(`bswap${mode}2`, 1, width, (a) => reversed(a, width));
  if (mode === 'si') {
    define('paritysi2', 1, 32, (a) => ones(a) % 2);
    define('umulsidi3', 2, 64, (a, b) => a * b);
  } else {
    define('negdi2', 1, 64, (a) => -a);
    define('cmpdi2', 2, 32, (a, b) => 1 + Math.sign(Number(signed(a) - signed(b))));
    define('ucmpdi2', 2, 32, (a, b) => 1 + Math.sign(Number(a - b)));
  }
}

for (const [name, shift] of Object.entries({
  __ashldi3: (value: bigint, count: bigint) => value << count,
  __lshrdi3: (value: bigint, count: bigint) => value >> count,
  __ashrdi3: (value: bigint, count: bigint) => BigInt.asIntN(64, value) >> count,
})) {
  ARITHMETIC[name] = (random) => {
    const [value, count] = [bitPattern(random, 64), random.between(0, 70)];
    return { args: [value, count], width: 64, expected: count < 64 ? shift(value, BigInt(count)) : undefined };
  };
}

/** Rounds once. Going by way of a double would round twice, so the bits that it would lose are made sticky. */
function nearest(format: Format, value: bigint): number {
  if (value < 0) return -nearest(format, -value);
  const isWide = format.width === 32 && value >> 53n;
  return format.round(Number(isWide && value & 0x7ffn ? (value & ~0x7ffn) | 0x800n : value));
}

for (const [mode, format] of Object.entries(FORMATS)) {
  const { width, decode, encode } = format;
  const encoded = (to: Format, value: number) => (Number.isNaN(value) ? 'NaN' : to.encode(value));
  const define = (
    name: string,
    count: number,
    resultWidth: number,
    reference: (...values: number[]) => ArithmeticCase['expected'],
  ) => {
    ARITHMETIC[`__${name}`] = (random) => {
      const first = floatBits(random, format, floatBits(random, format));
      const values = [first, floatBits(random, format, first)].slice(0, count);
      const args = values.map((value) => argumentOf(width, value));
      return { args, width: resultWidth, expected: reference(...values.map(decode)) };
    };
  };
  define(`add${mode}3`, 2, width, (a, b) => encoded(format, a + b));
  define(`sub${mode}3`, 2, width, (a, b) => encoded(format, a - b));
  define(`mul${mode}3`, 2, width, (a, b) => encoded(format, a * b));
  define(`div${mode}3`, 2, width, (a, b) => encoded(format, a / b));
  define(`neg${mode}2`, 1, width, (a) => encoded(format, -a));
  // GCC compares the result with zero, in the way that the name says.
  define(`eq${mode}2`, 2, 32, (a, b) => (a === b ? 0 : 1));
  define(`ne${mode}2`, 2, 32, (a, b) => (a !== b ? 1 : 0));
  define(`lt${mode}2`, 2, 32, (a, b) => (a < b ? -1 : 0));
  define(`le${mode}2`, 2, 32, (a, b) => (a <= b ? 0 : 1));
  define(`gt${mode}2`, 2, 32, (a, b) => (a > b ? 1 : 0));
  define(`ge${mode}2`, 2, 32, (a, b) => (a >= b ? 0 : -1));
  define(`unord${mode}2`, 2, 32, (a, b) => Number(Number.isNaN(a) || Number.isNaN(b)));
  if (mode === 'sf') define('extendsfdf2', 1, 64, (a) => encoded(FORMATS.df, a));
  else define('truncdfsf2', 1, 32, (a) => encoded(FORMATS.sf, a));

  for (const [integer, bits] of [
    ['si', 32],
    ['di', 64],
  ] as const) {
    const whole = (a: number, low: number, end: number) =>
      Math.trunc(a) >= low && a < end ? BigInt(Math.trunc(a)) : undefined;
    define(`fix${mode}${integer}`, 1, bits, (a) => whole(a, -(2 ** (bits - 1)), 2 ** (bits - 1)));
    if (bits + width < 128) define(`fixuns${mode}${integer}`, 1, bits, (a) => whole(a, 0, 2 ** bits));
    for (const sign of ['', 'un']) {
      ARITHMETIC[`__float${sign}${integer}${mode}`] = (random) => {
        const value = bitPattern(random, bits);
        const expected = encode(nearest(format, sign ? value : BigInt.asIntN(bits, value)));
        return { args: [argumentOf(bits, value)], width, expected };
      };
    }
  }

  ARITHMETIC[`__powi${mode}2`] = (random) => {
    // Small powers of these are exact, whatever the order of the multiplications.
    const [base, exponent] = [random.pick([2, -3, 0.5, 1.5, -0]), random.between(-12, 12)];
    const product = Array<number>(Math.abs(exponent))
      .fill(base)
      .reduce((a, b) => a * b, 1);
    if (random.between(0, 1))
      return {
        args: [argumentOf(width, encode(base)), exponent],
        width,
        expected: encode(exponent < 0 ? 1 / product : product),
      };
    return { args: [argumentOf(width, floatBits(random, format)), random.pick([exponent, random.word()])], width };
  };
}
