import type { Board } from './board/board';
import { applyBoardInput, type BoardInput } from './board/board-inputs';
import type { Console, SerialInput } from './board/console';
import type { Ticks } from './core/time';
import type { Cpu } from './cpu/cpu';
import { applyDebugInput, type DebugInput } from './debug-inputs';
import type { DebugPort } from './memory/debug-port';

/** Something that the outside does. With the firmware and the options, these decide a run. */
export type Input = SerialInput | BoardInput | DebugInput;

export interface LoggedInput {
  readonly time: Ticks;
  readonly input: Input;
}

interface Receivers {
  readonly board: Board;
  readonly console: Console;
  readonly cpu: Cpu;
  readonly memory: DebugPort;
}

/** Throws InputError, with nothing changed, for an input that the board or the chip cannot take. */
export function applyInput(input: Input, { board, console, cpu, memory }: Receivers): void {
  switch (input.kind) {
    case 'serial':
      return console.apply(input);
    case 'register':
    case 'memory':
    case 'address-register':
    case 'special-register':
    case 'pc':
      return applyDebugInput(input, cpu.core, memory);
    default:
      return applyBoardInput(input, board);
  }
}
