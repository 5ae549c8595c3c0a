import type { Core } from '../../cpu/core';
import type { Size } from '../../memory/host-memory';
import { HOST_FRAME_SIZE } from '../layout';

const REGISTER_ARGUMENTS = 6;

/**
 * A routine that runs on the host, as one instruction. A number that it returns is its result. A fault or a data
 * breakpoint ends it, and it starts again from its arguments if the handler returns.
 */
export type HostRoutine = (call: HostCall) => number | void;
export type HostRoutines = Readonly<Record<string, HostRoutine>>;

/** What a host routine sees of its caller. */
export class HostCall {
  constructor(readonly core: Core) {}

  /** A word of the arguments, signed. A 64-bit argument starts at an even index, with its low word. */
  int(index: number): number {
    const { registers } = this.core;
    if (index < REGISTER_ARGUMENTS) return registers.a(2 + index);
    return this.load(registers.a(1) + HOST_FRAME_SIZE + 4 * (index - REGISTER_ARGUMENTS), 4) | 0;
  }

  /** For a result of two to four words, lowest first. */
  setResult(...words: number[]): void {
    words.forEach((word, index) => this.core.registers.setA(2 + index, word));
  }

  /** Unsigned. */
  load(address: number, size: Size): number {
    return this.core.loadStore.load(address | 0, size) >>> 0;
  }

  store(address: number, size: Size, value: number): void {
    this.core.loadStore.store(address | 0, size, value);
  }

  /** Charges the time that silicon would take. Interrupts wait until it is over. */
  spend(cycles: number): void {
    this.core.counter.stall(Math.ceil(cycles));
  }
}
