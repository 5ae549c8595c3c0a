import assert from 'node:assert/strict';
import type { Inspected } from './inspected';

interface Expected {
  pc: number;
  isCaller: boolean;
  /** Those that the frame is to have again when it goes on. */
  registers: Record<number, number>;
}

const WINDOW_VECTORS_SIZE = 0x180;
const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);

/**
 * Steps until `isDone`, noting each call and each entry to a handler as it happens, and checks before every instruction
 * that the unwinder finds just those frames with just those registers. Returns the labels that it met.
 */
export function checkEveryStep(chip: Inspected, isDone: () => boolean, { call0 = true } = {}) {
  const { machine, program, registers } = chip;
  const shadow: Expected[] = [];
  const labels = new Set<string>();
  const isCall0 = ({ pc, isCaller }: { pc: number; isCaller: boolean }) =>
    isCaller && /^callx?0$/.test(program.instructionAt(pc - 3).instruction.name);

  while (!isDone()) {
    const found = [...chip.unwinder.frames()].slice(1).filter((frame) => call0 || !isCall0(frame));
    const actual = shadow.map((expected, depth) => ({
      pc: found[depth]?.pc,
      isCaller: found[depth]?.isCaller,
      registers: Object.fromEntries(Object.keys(expected.registers).map((index) => [index, found[depth]?.a(+index)])),
    }));
    if (JSON.stringify(actual) !== JSON.stringify(shadow))
      assert.deepEqual({ at: chip.stack(), frames: actual }, { at: chip.stack(), frames: shadow });
    for (const { interruptedBy } of found) if (interruptedBy) labels.add(interruptedBy);

    const { pc } = registers;
    const window = upTo(16).map((index) => registers.a(index) >>> 0);
    const keep = (indexes: number[]) => Object.fromEntries(indexes.map((index) => [index, window[index]]));
    const { flow, name, implicitRegister = 0 } = program.instructionAt(pc).instruction;
    const retired = machine.instructions;
    chip.step();
    if (machine.instructions === retired) {
      const isWindowException = registers.pc % 0x400 < WINDOW_VECTORS_SIZE;
      shadow.unshift({ pc, isCaller: false, registers: keep(upTo(isWindowException ? 4 : 16)) });
    } else if (flow === 'call' && (call0 || implicitRegister > 0)) {
      shadow.unshift({ pc: pc + 3, isCaller: true, registers: keep(implicitRegister ? upTo(implicitRegister) : [1]) });
    } else if (flow === 'return' && (call0 || !/^ret(\.n)?$/.test(name))) shadow.shift();
  }
  return [...labels].sort();
}
