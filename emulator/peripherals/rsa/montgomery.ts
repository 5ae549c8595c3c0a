import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';

const WORD_BITS = 32;

/** From little-endian bytes. */
export const toNumber = (bytes: Uint8Array): bigint => BigInt(`0x0${bytesToHex(bytes.slice().reverse())}`);

/** To little-endian bytes. */
export const toBytes = (value: bigint, words: number): Uint8Array =>
  hexToBytes(value.toString(16).padStart(words * 8, '0')).reverse();

/** Cycles for one multiplication. This fits all four times in the manual's table of acceleration to within 0.3 %. */
export const multiplyCycles = (words: number): number => Math.ceil(words ** 2 / 2) + 3 * words + 3;

/** For the low `bits` of an exponent. Without constant time, a leading zero takes one cycle. */
export function powerCycles(words: number, exponent: bigint, bits: number, isConstantTime: boolean): number {
  if (isConstantTime) return (2 * bits + 3) * multiplyCycles(words);
  const digits = exponent.toString(2);
  const ones = digits.replaceAll('0', '').length;
  return (digits.length + ones) * multiplyCycles(words) + bits - digits.length;
}

/** Modular arithmetic as the accelerator does it. It trusts M' and r, so wrong ones give wrong results. */
export class Montgomery {
  private readonly bits: number;
  private readonly shift: bigint;
  /** M' for the whole width, so that a reduction is two products instead of two for each word. */
  private readonly inverse: bigint;

  constructor(
    readonly words: number,
    private readonly modulus: bigint,
    private readonly mPrime: number,
    private readonly r: bigint,
  ) {
    this.bits = words * WORD_BITS;
    this.shift = BigInt(this.bits);
    let inverse = BigInt(mPrime);
    // Each of Newton's steps doubles the number of right bits, so a wrong M' stays wrong.
    for (let right = WORD_BITS; right < this.bits; right *= 2) {
      inverse = BigInt.asUintN(Math.min(right * 2, this.bits), inverse * (2n + modulus * inverse));
    }
    this.inverse = inverse;
    Object.freeze(this);
  }

  /** The operand that does not suit the others. */
  get mistake(): string | undefined {
    const { modulus } = this;
    if (modulus % 2n === 0n) return 'The modulus is even';
    if (BigInt.asUintN(WORD_BITS, modulus * BigInt(this.mPrime) + 1n) !== 0n) return "M' does not suit the modulus";
    return (this.r - (1n << (2n * this.shift))) % modulus === 0n ? undefined : 'r does not suit the modulus';
  }

  enter(value: bigint): bigint {
    return this.reduce(value * this.r);
  }

  multiply(x: bigint, y: bigint): bigint {
    return this.reduce(this.enter(x) * y);
  }

  power(base: bigint, exponent: bigint): bigint {
    const factor = this.enter(base);
    let result = this.enter(1n);
    for (const digit of exponent.toString(2)) {
      result = this.reduce(result * result);
      if (digit === '1') result = this.reduce(result * factor);
    }
    return this.reduce(result);
  }

  private reduce(value: bigint): bigint {
    const { bits, modulus } = this;
    const multiple = BigInt.asUintN(bits, BigInt.asUintN(bits, value) * this.inverse);
    const result = (value + multiple * modulus) >> this.shift;
    return BigInt.asUintN(bits, result >= modulus ? result - modulus : result);
  }
}

/** A power takes the host long, so it is worked out only once its time is up. Starting and aborting stays cheap. */
export interface PendingPower {
  readonly arithmetic: Montgomery;
  readonly base: bigint;
  readonly exponent: bigint;
}

export const workOut = ({ arithmetic, base, exponent }: PendingPower): Uint8Array =>
  toBytes(arithmetic.power(base, exponent), arithmetic.words);
