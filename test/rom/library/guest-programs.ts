// Small programs for the routines that call back into firmware, or that depend on its stack.
import { code } from '../../support/encode';
import type { System } from './system';

/** Orders elements by their first byte alone. */
export const byFirstByte = ({ bench }: System) =>
  bench.define('entry a1, 16; l8ui a2, a2, 0; l8ui a3, a3, 0; sub a2, a2, a3; retw');

/** Calls setjmp with a window of this size, changes its registers, goes `depth` calls down and calls longjmp. */
export function jumpBack({ bench }: System, window: number, depth: number, value: number, isWrapped = false) {
  const jump = 'l32i a8, a2, 4; addi a10, a2, 64; l32i a11, a2, 12; callx8 a8';
  const descend = bench.define(`entry a1, 32; bnez a3, ${3 + code(jump).length}; ${jump}
    l32i a8, a2, 8; or a10, a2, a2; addi a11, a3, -1; callx8 a8; retw`);
  const [target, first, second] = [0, 2, 3].map((index) => `a${window + index}`);
  const forEachKept = (line: (register: number) => string) =>
    Array.from({ length: window - 3 }, (_, index) => line(3 + index)).join(';');
  const leave = `${forEachKept((register) => `movi a${register}, 0`)}
    l32i ${target}, a2, 8; or ${first}, a2, a2; l32i ${second}, a2, 16; callx${window} ${target}`;
  const main = bench.define(`entry a1, 64; ${forEachKept((register) => `movi a${register}, ${100 + register}`)}
    l32i ${target}, a2, 0; addi ${first}, a2, 64; callx${window} ${target}; bnez ${first}, ${3 + code(leave).length}
    ${leave}; ${forEachKept((register) => `s32i a${register}, a2, ${8 + 4 * register}`)}; or a2, ${first}, ${first}; retw`);
  // As ESP-IDF's wrapper does, it drops the other windows itself and goes on at 0x400005b8.
  const wrapper = bench.define(`entry a1, 16; rsr.windowbase a5; movi a4, 1; ssl a5; sll a4, a4; wsr.windowstart a4
    movi a0, 1; slli a0, a0, 30; addmi a0, a0, 1536; addi a0, a0, -72; jx a0`);
  const block = bench.allocate(64 + 68);
  bench.poke(block, [
    bench.addressOf('setjmp'),
    isWrapped ? wrapper : bench.addressOf('longjmp'),
    descend,
    value,
    depth,
  ]);
  const result = bench.call(main, block) | 0;
  const registers = Array.from({ length: window - 3 }, (_, index) => bench.wordAt(block + 20 + 4 * index));
  // Of the frame before the bench's own, only the stack pointer has been set.
  return {
    result,
    registers,
    buffer: bench
      .bytesAt(block + 64, 68)
      .fill(0, 48, 52)
      .fill(0, 56, 64),
  };
}
