import { InputError } from '../../emulator/core/errors';
import { hex } from '../../emulator/core/format';
import type { Elf } from '../../emulator/firmware/elf';
import { RomNeeded } from '../../emulator/memory/bus';
import { HOW_TO_GET_A_ROM } from './rom-finder';

export const NO_ROM = `needs Espressif's ROM, and none was found. ${HOW_TO_GET_A_ROM}`;

/** The one line to show for an error that is the input's fault. Undefined for any other error. */
export function describeInputError(error: unknown, elf?: Elf): string | undefined {
  if (error instanceof InputError) return error.message;
  if (!(error instanceof RomNeeded)) return undefined;
  const name = elf?.symbols.find(({ address, absolute }) => absolute && address === error.address)?.name;
  return `The firmware uses ${name ?? hex(error.address)}, so it ${NO_ROM}`;
}
