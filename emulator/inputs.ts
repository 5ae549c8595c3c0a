import type { Board } from './board/board';
import type { Console } from './board/console';
import { Button } from './board/parts/button';
import { Encoder } from './board/parts/encoder';
import type { Ticks } from './core/time';
import type { Level } from './core/waveform';

/** Something that the outside does to the board. With the firmware and the options, these decide a run. */
export type Input =
  | { readonly kind: 'serial'; readonly bytes: readonly number[] }
  | { readonly kind: 'pin'; readonly pin: number; readonly level: Level | 'float' }
  | { readonly kind: 'voltage'; readonly pin: number; readonly volts: number }
  | { readonly kind: 'button'; readonly id: string; readonly pressed: boolean }
  /** Clockwise for a positive count. */
  | { readonly kind: 'encoder'; readonly id: string; readonly steps: number; readonly stepTime: Ticks };

export interface LoggedInput {
  readonly time: Ticks;
  readonly input: Input;
}

/** Throws InputError for a pin or a part that the board lacks. */
export function applyInput(input: Input, board: Board, terminal: Console): void {
  switch (input.kind) {
    case 'serial':
      return terminal.type(input.bytes);
    case 'pin':
      return board.setPin(input.pin, input.level);
    case 'voltage':
      return board.setVoltage(input.pin, input.volts);
    case 'button':
      return board.part(Button, input.id).setPressed(input.pressed);
    case 'encoder':
      return board.part(Encoder, input.id).turn(input.steps, input.stepTime);
  }
}
