import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { configDiagnostics } from '../debug-adapter/host/config-diagnostics';
import { openConfig } from '../debug-adapter/host/config-file';
import { isFolder } from '../debug-adapter/host/files';
import { isError } from '../emulator/config/diagnostics';
import { CONFIG_FILE_NAME } from '../emulator/config/file-name';
import { InputError } from '../emulator/core/errors';
import { ExitStatus, type Verdict } from './exit-status';

/** `esp32s2 check`. */
export function check(path: string): Verdict {
  const meant = isFolder(path) ? join(path, CONFIG_FILE_NAME) : path;
  // The usual advice for a missing file, to build the project, would not help.
  if (!existsSync(meant)) throw new InputError(`${meant} does not exist. Name the file to check, or its folder.`);
  const file = openConfig(meant);
  const diagnostics = configDiagnostics(file.text, dirname(file.path));
  process.stdout.write(diagnostics.map((diagnostic) => `${file.describe(diagnostic)}\n`).join(''));
  return { status: diagnostics.some(isError) ? ExitStatus.Failed : ExitStatus.AsExpected };
}
