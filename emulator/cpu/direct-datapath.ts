import type { Size } from '../memory/host-memory';
import type { Core } from './core';
import { Trap } from './exceptions';
import type { Datapath } from './instructions/datapath';
import type { Registers } from './registers';

/** Carries out an instruction's meaning at once, on signed 32-bit numbers. */
export class DirectDatapath implements Datapath<number> {
  pc = 0;
  nextPc = 0;
  private readonly registers: Registers;

  constructor(private readonly core: Core) {
    this.registers = core.registers;
  }

  get(register: number): number {
    return this.registers.a(register);
  }
  set(register: number, value: number): void {
    this.registers.setA(register, value);
  }
  special(number: number): number {
    return this.registers.sr[number];
  }
  setSpecial(number: number, value: number): void {
    this.registers.sr[number] = value;
  }
  cycleCount(): number {
    return this.registers.ccount;
  }
  hold(value: number): number {
    return value;
  }

  add(a: number, b: number): number {
    return (a + b) | 0;
  }
  sub(a: number, b: number): number {
    return (a - b) | 0;
  }
  mul(a: number, b: number): number {
    return Math.imul(a, b);
  }
  mulHighSigned(a: number, b: number): number {
    return (this.mulHighUnsigned(a, b) - (a < 0 ? b : 0) - (b < 0 ? a : 0)) | 0;
  }
  mulHighUnsigned(a: number, b: number): number {
    // Each partial product fits in a double exactly.
    const low = Math.floor(((a & 0xffff) * (b >>> 0)) / 0x1_0000);
    return (((a >>> 16) * (b >>> 0) + low) / 0x1_0000) | 0;
  }
  divSigned(a: number, b: number): number {
    return (a / b) | 0;
  }
  divUnsigned(a: number, b: number): number {
    return ((a >>> 0) / (b >>> 0)) | 0;
  }
  remSigned(a: number, b: number): number {
    return (a % b) | 0;
  }
  remUnsigned(a: number, b: number): number {
    return ((a >>> 0) % (b >>> 0)) | 0;
  }
  and(a: number, b: number): number {
    return a & b;
  }
  or(a: number, b: number): number {
    return a | b;
  }
  xor(a: number, b: number): number {
    return a ^ b;
  }
  shl(a: number, count: number): number {
    return a << count;
  }
  shrUnsigned(a: number, count: number): number {
    return (a >>> count) | 0;
  }
  shrSigned(a: number, count: number): number {
    return a >> count;
  }
  funnel(high: number, low: number, count: number): number {
    if (count >= 32) return (high >>> count) | 0;
    return count === 0 ? low : (low >>> count) | (high << (32 - count));
  }
  clz(a: number): number {
    return Math.clz32(a);
  }

  eq(a: number, b: number): number {
    return +(a === b);
  }
  ne(a: number, b: number): number {
    return +(a !== b);
  }
  ltSigned(a: number, b: number): number {
    return +(a < b);
  }
  ltUnsigned(a: number, b: number): number {
    return +(a >>> 0 < b >>> 0);
  }
  geSigned(a: number, b: number): number {
    return +(a >= b);
  }
  geUnsigned(a: number, b: number): number {
    return +(a >>> 0 >= b >>> 0);
  }
  select(condition: number, ifTrue: number, ifFalse: number): number {
    return condition ? ifTrue : ifFalse;
  }

  load(address: number, size: Size): number {
    return this.core.loadStore.load(address, size);
  }
  loadLiteral(address: number): number {
    return this.core.loadStore.load(address | 0, 4);
  }
  store(address: number, size: Size, value: number): void {
    this.core.loadStore.store(address, size, value);
  }

  jump(target: number): void {
    this.nextPc = target | 0;
  }
  branchIf(condition: number, target: number): void {
    if (condition) this.nextPc = target | 0;
  }
  trapIf(condition: number, cause: number): void {
    if (condition) throw new Trap(cause);
  }
  mayUnmaskInterrupts(ps: number): void {
    this.core.interrupts.recheck(ps);
  }
}
