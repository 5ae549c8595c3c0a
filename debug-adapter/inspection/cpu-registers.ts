import { hex } from '../../emulator/core/format';
import type { Registers } from '../../emulator/cpu/registers';
import { PS, SPECIAL_REGISTERS, SR } from '../../emulator/cpu/special-registers';
import type { Frame } from '../execution/unwinder';
import type { Value } from './value';

const WINDOW_SIZE = 16;

function register(name: string, value: number | undefined, children?: () => Value[]): Value {
  const text = value === undefined ? '<not saved>' : hex(value);
  return { name, text, expression: `$${name}`, children };
}

function statusFields(ps: number): Value[] {
  return Object.entries(PS).map(([name, mask]) => ({ name, text: String((ps & mask) / (mask & -mask)) }));
}

/** The PC and the window as `frame` sees them, or as the CPU does, then the special registers. */
export function cpuRegisters(registers: Registers, frame?: Frame): Value[] {
  const window = Array.from({ length: WINDOW_SIZE }, (_, index) =>
    register(`a${index}`, frame ? frame.a(index) : registers.a(index)),
  );
  const special = SPECIAL_REGISTERS.filter(({ access, mask }) => access !== 'write-only' && mask !== 0).map(
    ({ name, number }) => {
      const value = registers.special(number);
      return register(name.toLowerCase(), value, number === SR.PS ? () => statusFields(value) : undefined);
    },
  );
  const threadPointer = register('threadptr', registers.special(SR.THREADPTR));
  return [register('pc', frame?.pc ?? registers.pc), ...window, ...special, threadPointer];
}
