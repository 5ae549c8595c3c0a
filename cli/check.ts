import { dirname } from 'node:path';
import { configDiagnostics } from '../debug-adapter/host/config-diagnostics';
import { openConfig } from '../debug-adapter/host/config-file';
import { isError } from '../emulator/config/diagnostics';
import { ExitStatus, type Verdict } from './exit-status';

/** `esp32s2 check`. */
export function check(path: string): Verdict {
  const file = openConfig(path);
  const diagnostics = configDiagnostics(file.text, dirname(file.path));
  process.stdout.write(diagnostics.map((diagnostic) => `${file.describe(diagnostic)}\n`).join(''));
  return { status: diagnostics.some(isError) ? ExitStatus.Failed : ExitStatus.AsExpected };
}
