import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CONFIG_FILE_NAME } from '../../emulator/config/file-name';
import { isFolder } from './files';

/** What lies between a project and its build, for each tool. */
const BELOW_PROJECT =
  /[\\/](\.pio[\\/]build[\\/][^\\/]+|target[\\/]xtensa-.*|(cmake-)?build([-_.][^\\/]*)?([\\/][^\\/]+)??|[^\\/]+\.(toml|elf))$/;

const configIn = (folders: readonly string[]): string | undefined =>
  folders.map((folder) => join(folder, CONFIG_FILE_NAME)).find((path) => existsSync(path));

/** The esp32s2.json of the project that a build belongs to. */
export function findConfigOfBuild(path: string): string | undefined {
  return configIn([path, resolve(path).replace(BELOW_PROJECT, '')]);
}

/** The esp32s2.json of a project folder, or of the project that a build folder belongs to. */
export function findConfig(folder: string): string | undefined {
  return isFolder(folder) ? findConfigOfBuild(folder) : undefined;
}
