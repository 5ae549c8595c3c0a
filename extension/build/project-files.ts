/** Where a project keeps the files that its build reads. All take the folder of the esp32s2.json. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isFolder } from '../../debug-adapter/host/files';
import { TextFile } from '../../debug-adapter/host/text-file';
import { HEADER_FILE_NAME } from '../../emulator/config/header';
import { otherTarget } from '../../emulator/config/sdkconfig/choices';
import { SdkconfigText } from '../../emulator/config/sdkconfig/sdkconfig-text';

export const DEFAULTS = 'sdkconfig.defaults';
export const CHIP_DEFAULTS = 'sdkconfig.defaults.esp32s2';

export interface SdkconfigFiles {
  /** Names, in the order that the build reads them. */
  readonly defaults: readonly string[];
  /** What builds have written, which beats the defaults: ESP-IDF's file, and one for each PlatformIO environment. */
  readonly current: readonly string[];
}

function platformIoFiles(folder: string, names: readonly string[]): string[] {
  if (!names.includes('platformio.ini')) return [];
  const textOf = (name: string): string => new TextFile(join(folder, name)).text;
  // Environments may be declared in other files than platformio.ini, so go by what the build has left.
  return names
    .filter((name) => /^sdkconfig\.(?!defaults(?:\.|$))/.test(name) && !/\.(?:old|bak|orig)$/.test(name))
    .filter((name) => {
      const file = new SdkconfigText(textOf(name));
      return file.has('IDF_TARGET') && otherTarget(file) === undefined;
    });
}

export function findSdkconfigs(folder: string): SdkconfigFiles {
  const names = readdirSync(folder)
    .filter((name) => !isFolder(join(folder, name)))
    .sort();
  return {
    defaults: [DEFAULTS, CHIP_DEFAULTS].filter((name) => names.includes(name)),
    current: [...names.filter((name) => name === 'sdkconfig'), ...platformIoFiles(folder, names)],
  };
}

/** On the include path of ESP-IDF, PlatformIO, and Arduino or a plain project. */
const HEADER_FOLDERS = ['main', 'include', 'src', '.'];

/** Where the header is already, or else the first of the usual folders that the project has. */
export function headerPath(folder: string): string {
  const paths = HEADER_FOLDERS.filter((name) => isFolder(join(folder, name))).map((name) =>
    join(folder, name, HEADER_FILE_NAME),
  );
  return paths.find((path) => existsSync(path)) ?? paths[0];
}
