import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../emulator/core/errors';
import { fromFlashContents, type Firmware } from '../../emulator/firmware/firmware';
import { otherChip } from '../../emulator/firmware/problems';
import { aboutFile, decodeText, parseFile, readBytes } from './files';

const FLASHER_ARGS = 'flasher_args.json';

interface FlasherArgs {
  readonly flash_files?: unknown;
  readonly app?: { readonly file?: unknown };
  readonly extra_esptool_args?: { readonly chip?: unknown };
}

/** The flasher_args.json of an ESP-IDF project or build folder. */
export function findFlasherArgs(folder: string): string | undefined {
  return [join(folder, FLASHER_ARGS), join(folder, 'build', FLASHER_ARGS)].find((path) => existsSync(path));
}

export function looksLikeJson(bytes: Uint8Array): boolean {
  return /^\s*\{/.test(decodeText(bytes.subarray(0, 256)));
}

function parseFlasherArgs(bytes: Uint8Array): { files: [offset: number, file: string][]; app?: string } {
  let args: FlasherArgs;
  try {
    args = JSON.parse(decodeText(bytes)) as FlasherArgs;
  } catch {
    throw new InputError('is not valid JSON. Build the project again.');
  }
  const chip = args.extra_esptool_args?.chip;
  if (typeof chip === 'string' && /^esp32(?!s2$)/.test(chip))
    throw otherChip(chip.toUpperCase().replace(/^ESP32(?=.)/, 'ESP32-'));
  const files = Object.entries(args.flash_files ?? {}).map(([offset, file]): [number, string] => {
    if (/^(0x[\da-f]+|\d+)$/i.test(offset) && typeof file === 'string') return [Number(offset), file];
    throw new InputError(
      `has an entry ${JSON.stringify(offset)} in "flash_files" that is not an offset and a file. Build the project again.`,
    );
  });
  if (files.length === 0)
    throw new InputError(`lists no "flash_files". Choose the ${FLASHER_ARGS} of an ESP-IDF build.`);
  return { files, app: typeof args.app?.file === 'string' ? args.app.file : undefined };
}

export interface BuiltFirmware {
  readonly firmware: Firmware;
  readonly elfPath?: string;
  readonly bootloaderElfPath?: string;
}

/** The description's path is absolute, so in a build that has been copied the usual place is the better guess. */
function findBootloaderElf(build: string): string | undefined {
  const usual = join(build, 'bootloader', 'bootloader.elf');
  if (existsSync(usual)) return usual;
  try {
    const description = decodeText(readBytes(join(build, 'project_description.json')));
    const { bootloader_elf: path } = JSON.parse(description) as { bootloader_elf?: unknown };
    return typeof path === 'string' && path.endsWith('.elf') && existsSync(resolve(build, path))
      ? resolve(build, path)
      : undefined;
  } catch {
    return undefined;
  }
}

/** What `idf.py flash` would program, and the app's ELF if it is beside the app's image. */
export function loadIdfBuild(flasherArgsPath: string): BuiltFirmware {
  const { files, app } = parseFile(flasherArgsPath, parseFlasherArgs);
  const locate = (file: string): string => resolve(dirname(flasherArgsPath), file.replaceAll('\\', '/'));
  const flash = files.map(([address, file]) => ({ address, data: readBytes(locate(file)) }));
  const firmware = aboutFile(`The build in ${flasherArgsPath}`, () => fromFlashContents(flash));
  const elfPath = app?.endsWith('.bin') ? locate(app.replace(/\.bin$/, '.elf')) : undefined;
  return {
    firmware,
    elfPath: elfPath && existsSync(elfPath) ? elfPath : undefined,
    bootloaderElfPath: findBootloaderElf(dirname(flasherArgsPath)),
  };
}
