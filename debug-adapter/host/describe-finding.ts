import type { Finding } from '../../emulator/core/findings';
import { hex } from '../../emulator/core/format';
import { toSeconds } from '../../emulator/core/time';
import type { Program } from '../debuginfo/program';
import { placesIn, summarise } from '../sources/code-names';

/** One line, with the function and the source line where they are known. Call it while the code is still in memory. */
export function describeFinding(finding: Finding, program: Program): string {
  const { id, cause, fix, time } = finding;
  const pc = finding.pc >>> 0;
  const place = summarise(placesIn(program.moduleAt(pc), pc));
  return `[${id}] ${cause} ${fix} (${place ? `${place}, ` : ''}PC ${hex(pc)}, ${toSeconds(time).toFixed(6)} s)`;
}
