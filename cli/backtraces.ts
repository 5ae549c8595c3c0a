import { Program } from '../debug-adapter/debuginfo/program';
import { describeFinding } from '../debug-adapter/host/describe-finding';
import type { Target } from '../debug-adapter/host/target';
import { placesOfPrinted } from '../debug-adapter/sources/code-names';
import type { Finding } from '../emulator/core/findings';
import { hex } from '../emulator/core/format';
import type { Machine } from '../emulator/machine';
import { complain } from './exit-status';

/** Says on standard error where in the sources a printed address or a finding is. */
export class Backtraces {
  private readonly program: Program;
  private hasAskedForElf = false;

  constructor(machine: Machine, target: Target) {
    this.program = new Program(target, machine.memory);
  }

  /** `addresses` are those of one line. */
  explain(addresses: readonly number[]): void {
    for (const address of addresses) {
      placesOfPrinted(this.program, address).forEach(({ function: name, file, line }, depth) => {
        const place = file === undefined ? name : `${name} at ${file}:${line}`;
        if (place !== undefined) complain(`${hex(address)}: ${depth > 0 ? 'inlined into ' : ''}${place}`);
      });
    }
    if (this.program.app || addresses.length < 2 || this.hasAskedForElf) return;
    this.hasAskedForElf = true;
    complain("Give the app's ELF file with --elf to see this backtrace as source lines.");
  }

  report(finding: Finding): void {
    complain(describeFinding(finding, this.program));
  }
}
