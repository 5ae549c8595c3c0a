import { TextFile } from '../debug-adapter/host/text-file';
import { ScenarioRunner } from '../emulator/board/scenario-runner';
import type { PartSettings } from '../emulator/config/parts';
import { parseScenario } from '../emulator/config/scenario';
import type { Machine } from '../emulator/machine';

/** `--scenario`: a runner whose complaints name the file and the line. */
export class ScenarioFile {
  readonly runner: ScenarioRunner;
  private readonly file: TextFile;

  constructor(path: string, machine: Machine, parts?: readonly PartSettings[]) {
    this.file = new TextFile(path);
    this.runner = new ScenarioRunner(
      machine,
      this.file.parse((text) => parseScenario(text, parts)),
    );
  }

  /** What to say if the run ends now; undefined once every step has passed. */
  complaint(ending: string): string | undefined {
    const { step, failure } = this.runner;
    if (!step) return undefined;
    const unmet =
      step.action === 'wait-serial' ? `${JSON.stringify(step.value)} did not appear` : 'This step did not end';
    return this.file.describe({ start: step.start, message: failure ?? `${unmet} ${ending}.` });
  }
}
