import type { Size } from '../../memory/host-memory';

/** A 32-bit value, or a constant. */
export type Input<V> = V | number;

/**
 * What an instruction's meaning is written against. The interpreter implements it on numbers, and the JIT on
 * WebAssembly expressions, so each instruction is defined once. Comparisons give 0 or 1; shift counts are modulo 32.
 * Anything that can trap comes before the instruction's first effect.
 */
export interface Datapath<V> {
  /** The address of this instruction. */
  readonly pc: number;

  get(register: number): V;
  set(register: number, value: Input<V>): void;
  special(number: number): V;
  setSpecial(number: number, value: Input<V>): void;
  cycleCount(): V;
  /** Takes a value now, because a later `set` may change what it was computed from. */
  hold(value: V): V;

  add(a: Input<V>, b: Input<V>): V;
  sub(a: Input<V>, b: Input<V>): V;
  mul(a: Input<V>, b: Input<V>): V;
  mulHighSigned(a: V, b: V): V;
  mulHighUnsigned(a: V, b: V): V;
  /** The divisor is never 0. Overflow wraps. */
  divSigned(a: V, b: V): V;
  divUnsigned(a: V, b: V): V;
  remSigned(a: V, b: V): V;
  remUnsigned(a: V, b: V): V;
  and(a: Input<V>, b: Input<V>): V;
  or(a: Input<V>, b: Input<V>): V;
  xor(a: Input<V>, b: Input<V>): V;
  shl(a: Input<V>, count: Input<V>): V;
  shrUnsigned(a: Input<V>, count: Input<V>): V;
  shrSigned(a: Input<V>, count: Input<V>): V;
  /** The low word of the 64-bit `high:low` shifted right by 0 to 63. */
  funnel(high: Input<V>, low: Input<V>, count: V): V;
  clz(a: V): V;

  eq(a: Input<V>, b: Input<V>): V;
  ne(a: Input<V>, b: Input<V>): V;
  ltSigned(a: Input<V>, b: Input<V>): V;
  ltUnsigned(a: Input<V>, b: Input<V>): V;
  geSigned(a: Input<V>, b: Input<V>): V;
  geUnsigned(a: Input<V>, b: Input<V>): V;
  /** Any non-zero condition counts as true, here and below. */
  select(condition: V, ifTrue: Input<V>, ifFalse: Input<V>): V;

  /** Zero-extended. */
  load(address: V, size: Size): V;
  loadLiteral(address: number): Input<V>;
  store(address: V, size: Size, value: V): void;

  jump(target: Input<V>): void;
  branchIf(condition: V, target: number): void;
  trapIf(condition: V, cause: number): void;
  /** Comes before any effect of an instruction that writes `ps` to PS. */
  mayUnmaskInterrupts(ps: V): void;
}

export function signExtend<V>(x: Datapath<V>, value: V, bits: number): V {
  return x.shrSigned(x.shl(value, 32 - bits), 32 - bits);
}
