import { realpathSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';

/** The adapter and the editor may reach one file by different links, or in another case. */
function canonical(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** A chip that was started from no esp32s2.json belongs to any in its folder, since one may have been made since. */
export function isChipOfProject({ config, folder }: { config?: string; folder?: string }, file: string): boolean {
  const from = config ?? folder;
  if (from === undefined) return false;
  const way = relative(canonical(from), canonical(file));
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}
