import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { EFUSE_FILE, FLASH_FILE } from './file-names';
import { FINISHED, StateFolder } from './state-folder';

/** A folder that no run has saved in is left as it is. */
export const holdsSavedChip = (folder: string): boolean =>
  [FLASH_FILE, EFUSE_FILE, FINISHED].some((name) => existsSync(join(folder, name)));

/** Erases the saved flash, and the burned eFuses too if asked. Says what it did. Throws InputError if a run has them. */
export function eraseSavedChip(path: string, withEfuses: boolean): string {
  if (!holdsSavedChip(path)) return `Nothing is saved in ${path}.`;
  const folder = new StateFolder(path);
  try {
    const erased = [folder.erase(FLASH_FILE) && 'flash', withEfuses && folder.erase(EFUSE_FILE) && 'eFuses'].filter(
      Boolean,
    );
    const done =
      erased.length > 0 ? `Erased the ${erased.join(' and the ')} saved in ${path}.` : `No flash is saved in ${path}.`;
    return folder.find(EFUSE_FILE) === undefined ? done : `${done} The burned eFuses stay.`;
  } finally {
    folder.close();
  }
}
