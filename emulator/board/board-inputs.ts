import type { Ticks } from '../core/time';
import type { Level } from '../core/waveform';
import type { Frame } from '../peripherals/twai/frame';
import type { Board } from './board';
import { Button } from './parts/button';
import { Encoder } from './parts/encoder';
import { Potentiometer } from './parts/potentiometer';
import { TwaiPeer } from './parts/twai-peer';

/** What the user does to the pins and the parts. */
export type BoardInput =
  | { readonly kind: 'pin'; readonly pin: number; readonly level: Level | 'float' }
  | { readonly kind: 'voltage'; readonly pin: number; readonly volts: number }
  | { readonly kind: 'button'; readonly id: string; readonly pressed: boolean }
  /** Clockwise for a positive count. */
  | { readonly kind: 'encoder'; readonly id: string; readonly steps: number; readonly stepTime: Ticks }
  | { readonly kind: 'potentiometer'; readonly id: string; readonly percent: number }
  | { readonly kind: 'twai-frame'; readonly id: string; readonly frame: Frame }
  | { readonly kind: 'temperature'; readonly celsius: number }
  | { readonly kind: 'supply'; readonly volts: number }
  | { readonly kind: 'touch'; readonly pin: number; readonly touched: boolean };

/** Throws InputError for a pin or a part that the board lacks. */
export function applyBoardInput(input: BoardInput, board: Board): void {
  switch (input.kind) {
    case 'pin':
      return board.setPin(input.pin, input.level);
    case 'voltage':
      return board.setVoltage(input.pin, input.volts);
    case 'button':
      return board.part(Button, input.id).setPressed(input.pressed);
    case 'encoder':
      return board.part(Encoder, input.id).turn(input.steps, input.stepTime);
    case 'potentiometer':
      return board.part(Potentiometer, input.id).turnTo(input.percent);
    case 'twai-frame':
      return board.part(TwaiPeer, input.id).send(input.frame);
    case 'temperature':
      return board.environment.setTemperature(input.celsius);
    case 'supply':
      return board.environment.setSupply(input.volts);
    case 'touch':
      return board.environment.setTouched(input.pin, input.touched);
  }
}
