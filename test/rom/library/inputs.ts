// Random inputs that favour the places where routines go wrong.
import type { SeededRandom } from '../../support/seeded-random';

/** Any bits, or runs of ones and zeros, or nearly nothing. */
export function bitPattern(random: SeededRandom, width: number) {
  const any = (BigInt(random.word()) << 32n) | BigInt(random.word());
  const bit = () => 1n << BigInt(random.between(0, width));
  const patterns = [any, any, any % bit(), -(any % bit()), any * bit(), bit(), bit() - bit(), bit() + bit(), 0n, -1n];
  return BigInt.asUintN(width, random.pick(patterns) + BigInt(random.pick([0, 0, 0, 1, -1])));
}

const view = new DataView(new ArrayBuffer(8));

/** Encodings are BigInts in both formats. */
export const FORMATS = {
  sf: {
    width: 32,
    fractionBits: 23,
    round: Math.fround,
    decode: (bits: bigint) => (view.setUint32(0, Number(bits)), view.getFloat32(0)),
    encode: (value: number) => (view.setFloat32(0, value), BigInt(view.getUint32(0))),
  },
  df: {
    width: 64,
    fractionBits: 52,
    round: (value: number) => value,
    decode: (bits: bigint) => (view.setBigUint64(0, bits), view.getFloat64(0)),
    encode: (value: number) => (view.setFloat64(0, value), view.getBigUint64(0)),
  },
};
export type Format = (typeof FORMATS)['df'];

/** Of any class. Its exponent is often close to that of `near`, or such that their product or quotient is extreme. */
export function floatBits(random: SeededRandom, { width, fractionBits }: Format, near = 0n) {
  const top = 2 ** (width - 1 - fractionBits) - 1;
  const bias = top >> 1;
  const other = Number(near >> BigInt(fractionBits)) & top;
  const centre = random.pick([
    0,
    top,
    bias,
    bias + 32,
    bias + 64,
    other,
    other,
    other,
    bias - other,
    top + bias - other,
  ]);
  const wanted = random.pick([centre, centre + random.between(-2, 2), centre + random.between(-66, 66)]);
  const extremes = [other + bias, other - bias, bias - 127, bias - 149, bias + 127].map(
    (at) => at + random.between(-3, 3),
  );
  const exponent = Math.max(
    0,
    Math.min(top, random.pick([wanted, wanted, wanted, random.pick(extremes), random.between(0, top)])),
  );
  const pattern = bitPattern(random, fractionBits);
  const fraction = BigInt.asUintN(fractionBits, random.pick([pattern, pattern, near + pattern, near ^ pattern, 0n]));
  return (BigInt(random.between(0, 1)) << BigInt(width - 1)) | (BigInt(exponent) << BigInt(fractionBits)) | fraction;
}

/** As an argument of a routine: one word or two. */
export const argumentOf = (width: number, bits: bigint) => (width === 32 ? Number(bits) : bits);

/** From a small alphabet, so that searches and comparisons often match. */
export function randomText(random: SeededRandom, longest = 24) {
  const alphabet = [...random.pick(['ab', 'a', 'aAbB, ', 'ab\x80\xff\x01', 'azAZ@[`{_\xc9'])];
  return Array.from({ length: random.between(0, longest) }, () => random.pick(alphabet)).join('');
}

/** Text that has much in common with `text`. */
export function similarText(random: SeededRandom, text: string) {
  const cut = random.between(0, text.length);
  const choices = [text, text.slice(0, cut) + randomText(random, 3), text.slice(cut, cut + 3), randomText(random, 3)];
  return random.pick([...choices, text.replace(/[a-z]/g, (letter) => letter.toUpperCase())]);
}
