import type { Finding } from '../emulator/core/findings';
import { toSeconds } from '../emulator/core/time';
import type { Machine } from '../emulator/machine';
import type { PlacedFinding } from './protocol-registers';
import type { Places } from './sources/places';

/** Gives each finding its call stack. That can be read only between instructions, so a finding cuts the run there. */
export class FindingLocator {
  private isFirmwareRunning = false;
  private waiting: Finding[] = [];

  constructor(
    machine: Machine,
    private readonly places: Places,
    private readonly firmware: string,
    private readonly listener: (finding: PlacedFinding) => void,
  ) {
    machine.findings.onFinding((finding) => {
      if (!this.isFirmwareRunning) return this.send(finding, []);
      this.waiting.push(finding);
      machine.cpu.requestStop();
    });
  }

  /** Findings at any other time come from outside inputs, and have no place in the code. */
  whileRunning<T>(run: () => T): T {
    this.isFirmwareRunning = true;
    try {
      return run();
    } finally {
      this.isFirmwareRunning = false;
      for (const finding of this.waiting.splice(0)) this.send(finding, this.places.stackFrom(finding.pc >>> 0));
    }
  }

  private send({ id, cause, fix, time }: Finding, stack: PlacedFinding['stack']): void {
    this.listener({ id, cause, fix, seconds: toSeconds(time), stack, firmware: this.firmware });
  }
}
