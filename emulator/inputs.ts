import type { Board } from './board/board';
import type { Console } from './board/console';
import { Button } from './board/parts/button';
import { Encoder } from './board/parts/encoder';
import { InputError } from './core/errors';
import { hex } from './core/format';
import type { Device } from './core/peripheral';
import type { Ticks } from './core/time';
import type { Level } from './core/waveform';

/** A debugger's edit: the bits of `mask` take those of `bits`. */
interface RegisterEdit {
  readonly kind: 'register';
  readonly block: string;
  readonly offset: number;
  readonly mask: number;
  readonly bits: number;
}

/** Something that the outside does to the board. With the firmware and the options, these decide a run. */
export type Input =
  | { readonly kind: 'serial'; readonly bytes: readonly number[] }
  | { readonly kind: 'pin'; readonly pin: number; readonly level: Level | 'float' }
  | { readonly kind: 'voltage'; readonly pin: number; readonly volts: number }
  | { readonly kind: 'button'; readonly id: string; readonly pressed: boolean }
  /** Clockwise for a positive count. */
  | { readonly kind: 'encoder'; readonly id: string; readonly steps: number; readonly stepTime: Ticks }
  | RegisterEdit;

export interface LoggedInput {
  readonly time: Ticks;
  readonly input: Input;
}

/** Throws InputError for a pin or a part that the board lacks, or a register that cannot take a write. */
export function applyInput(input: Input, board: Board, terminal: Console, devices: readonly Device[]): void {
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
    case 'register':
      return editRegister(input, devices);
  }
}

/** The other settings keep their values, and the other flags and triggers get 0, which does nothing. */
function editRegister({ block, offset, mask, bits }: RegisterEdit, devices: readonly Device[]): void {
  const device = devices.find((each) => each.block.name === block);
  const register = device?.registerAt(offset)?.placed;
  if (!device || !register) throw new InputError(`${block} has no register at offset ${hex(offset, 3)}.`);
  const { gate } = device.block;
  if (device.gate.heldInReset)
    throw new InputError(`${block} is held in reset, so it ignores writes. Clear ${gate}_RST in SYSTEM first.`);
  if (!device.gate.clocked)
    throw new InputError(`${block} has its clock gated, so it ignores writes. Set ${gate}_CLK_EN in SYSTEM first.`);
  device.write(offset, (device.peek(offset) & register.masks['read-write'] & ~mask) | (bits & mask));
}
