import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { CONFIG_FILE_NAME } from '../../emulator/config/file-name';
import { isFolder } from './files';

/** The esp32s2.json of a project folder, or of the project that a `build` folder belongs to. */
export function findConfig(folder: string): string | undefined {
  if (!isFolder(folder)) return undefined;
  const folders = basename(resolve(folder)) === 'build' ? [folder, dirname(resolve(folder))] : [folder];
  return folders.map((each) => join(each, CONFIG_FILE_NAME)).find((path) => existsSync(path));
}
