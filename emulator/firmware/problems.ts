import { InputError } from '../core/errors';

// Each message follows the name of the file.

export const cutShort = (what: string): InputError =>
  new InputError(`is cut short: it ends inside ${what}. Build or copy it again.`);

export const damaged = (why: string): InputError => new InputError(`is damaged: ${why}. Build or copy it again.`);

export class OtherChipError extends InputError {
  constructor(readonly chip: string) {
    super(`was built for ${chip}, not ESP32-S2. Set the target to esp32s2 and build it again.`);
  }
}

export const otherChip = (chip: string): InputError => new OtherChipError(chip);
