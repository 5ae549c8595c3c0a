import { openConfig } from '../debug-adapter/host/config-file';
import { parseConfig } from '../emulator/config/config';
import { isError } from '../emulator/config/diagnostics';
import { ExitStatus, type Verdict } from './exit-status';

/** `esp32s2 check`. */
export function check(path: string): Verdict {
  const file = openConfig(path);
  const { diagnostics } = parseConfig(file.text);
  process.stdout.write(diagnostics.map((diagnostic) => `${file.describe(diagnostic)}\n`).join(''));
  return { status: diagnostics.some(isError) ? ExitStatus.Failed : ExitStatus.AsExpected };
}
