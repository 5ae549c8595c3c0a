/** The files that fill the eFuse key slots. No message here repeats what one holds. */
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { keySizeProblem, keySlots } from '../../emulator/config/efuse-keys';
import { keyFileOf, plainValues, type EfuseSettings } from '../../emulator/config/efuse-values';
import { InputError } from '../../emulator/core/errors';
import { readBytes, showPath, resolvePortable } from './files';

const OWNER_ONLY = 0o600;

/** Undefined for what is not an ordinary file: reading a device or a pipe might never end. */
function sizeOf(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

/** The slots whose file is missing or of the wrong size. `folder` holds the esp32s2.json. */
export function checkKeyFiles(settings: EfuseSettings, folder: string): { field: string; message: string }[] {
  const values = plainValues(settings);
  return keySlots(values).flatMap(({ name }) => {
    const file = keyFileOf(settings[name]);
    if (file === undefined) return [];
    const path = resolvePortable(folder, file);
    const size = sizeOf(path);
    const problem =
      size === undefined
        ? `is not a file. Give ${name} a path relative to esp32s2.json.`
        : keySizeProblem(name, size, values);
    return problem === undefined ? [] : [{ field: name, message: `${showPath(path)} ${problem}` }];
  });
}

/** The same settings, with the content of each key file. */
export function readKeyFiles(settings: EfuseSettings, folder: string): EfuseSettings {
  const problem = checkKeyFiles(settings, folder).at(0);
  if (problem) throw new InputError(problem.message);
  return Object.fromEntries(
    Object.entries(settings).map(([name, setting]) => {
      const file = keyFileOf(setting);
      return [name, file === undefined ? setting : { file, bytes: readBytes(resolvePortable(folder, file)) }];
    }),
  );
}

/** Returns the name of a file in `folder` that holds the key: a new one, or one that already held just that. */
export function saveKeyFile(folder: string, slot: string, bytes: Uint8Array): string {
  for (let copy = 1; ; copy++) {
    const file = `efuse-${slot.toLowerCase()}${copy > 1 ? `-${copy}` : ''}.bin`;
    const path = join(folder, file);
    try {
      if (sizeOf(path) === bytes.length && readFileSync(path).equals(bytes)) return file;
      writeFileSync(path, bytes, { flag: 'wx', mode: OWNER_ONLY });
      return file;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== 'EEXIST')
        throw new InputError(`${path} cannot be written (${code}). Check the folder's permissions.`);
    }
  }
}
