import type { Finding } from '../../emulator/core/findings';
import { hex } from '../../emulator/core/format';
import { toSeconds } from '../../emulator/core/time';
import type { Elf } from '../../emulator/firmware/elf';

/** One line, with the function's name where one of the ELF files has it. */
export function describeFinding({ id, cause, fix, pc, time }: Finding, elves: readonly (Elf | undefined)[]): string {
  const symbol = elves
    .flatMap((elf) => elf?.symbols ?? [])
    .find(({ kind, address, size }) => kind === 'function' && pc >= address && pc < address + size);
  return `[${id}] ${cause} ${fix} (${symbol ? `${symbol.name}, ` : ''}PC ${hex(pc)}, ${toSeconds(time).toFixed(6)} s)`;
}
