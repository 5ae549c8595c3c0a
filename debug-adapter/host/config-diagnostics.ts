import { parseConfig } from '../../emulator/config/config';
import { inTextOrder, placeProblem, type Diagnostic } from '../../emulator/config/diagnostics';
import { rangeAt } from '../../emulator/config/edit';
import { checkKeyFiles } from './key-files';

/** The pure checks of an esp32s2.json, and those of the key files that it names relative to `folder`. */
export function configDiagnostics(text: string, folder: string | undefined): Diagnostic[] {
  const { diagnostics, draft } = parseConfig(text);
  const keyFiles = folder === undefined ? [] : checkKeyFiles(draft?.efuses ?? {}, folder);
  const placed = keyFiles.map(({ field, message }) => {
    const path = ['efuses', field, 'file'];
    return placeProblem({ code: 'key-file', path, message }, rangeAt(text, path));
  });
  return inTextOrder([...diagnostics, ...placed]);
}
