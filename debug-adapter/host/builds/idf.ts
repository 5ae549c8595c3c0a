import { dirname, join } from 'node:path';
import { quote } from '../../../emulator/config/diagnostics';
import { InputError } from '../../../emulator/core/errors';
import { LIMITS } from '../../../emulator/core/limits';
import { checkFlashEnd, fromFlashContents, type Firmware } from '../../../emulator/firmware/firmware';
import { otherChip } from '../../../emulator/firmware/problems';
import { aboutFile, decodeText, parseFile, readBytes, resolvePortable } from '../files';
import { chipTitle, ifFile, type Build } from './build';

export const FLASHER_ARGS = 'flasher_args.json';

interface FlasherArgs {
  readonly flash_files?: unknown;
  readonly app?: { readonly file?: unknown };
  readonly 'partition-table'?: { readonly offset?: unknown };
  readonly partition_table?: { readonly offset?: unknown };
  readonly extra_esptool_args?: { readonly chip?: unknown };
}

const isOffset = (text: unknown): text is string => typeof text === 'string' && /^(0x[\da-f]+|\d+)$/i.test(text);

export function looksLikeJson(bytes: Uint8Array): boolean {
  return /^\s*\{/.test(decodeText(bytes.subarray(0, 256)));
}

function parseJson<T>(bytes: Uint8Array): Partial<T> {
  try {
    return (JSON.parse(decodeText(bytes)) as T | null) ?? {};
  } catch {
    throw new InputError('is not valid JSON. Build the project again.');
  }
}

/** Empty if the file is missing or broken. */
function peekJson<T>(path: string): Partial<T> {
  try {
    return parseJson<T>(readBytes(path, LIMITS.textFileBytes));
  } catch {
    return {};
  }
}

function otherChipIn({ extra_esptool_args: args }: FlasherArgs): string | undefined {
  return typeof args?.chip === 'string' && /^esp32(?!s2$)\w{0,16}$/.test(args.chip) ? chipTitle(args.chip) : undefined;
}

function parseFlashFiles(bytes: Uint8Array): [offset: number, file: string][] {
  const args = parseJson<FlasherArgs>(bytes);
  const chip = otherChipIn(args);
  if (chip !== undefined) throw otherChip(chip);
  const listed = Object.entries(typeof args.flash_files === 'object' ? (args.flash_files ?? {}) : {});
  if (listed.length > LIMITS.flashFiles)
    throw new InputError(`lists more than ${LIMITS.flashFiles} "flash_files". Build the project again.`);
  const files = listed.map(([offset, file]): [number, string] => {
    if (isOffset(offset) && typeof file === 'string') return [Number(offset), file];
    throw new InputError(
      `has an entry ${quote(offset)} in "flash_files" that is not an offset and a file. Build the project again.`,
    );
  });
  if (files.length === 0)
    throw new InputError(`lists no "flash_files". Choose the ${FLASHER_ARGS} of an ESP-IDF build.`);
  return files;
}

/** What `idf.py flash` would program. */
function load(flasherArgs: string): Firmware {
  const subject = `The build in ${flasherArgs}`;
  let total = 0;
  const flash = parseFile(flasherArgs, parseFlashFiles, LIMITS.textFileBytes).map(([address, file]) => {
    const data = readBytes(resolvePortable(dirname(flasherArgs), file), LIMITS.flashBytes);
    aboutFile(subject, () => checkFlashEnd((total += data.length)));
    return { address, data };
  });
  return aboutFile(subject, () => fromFlashContents(flash));
}

/** The description's path is absolute, so in a build that has been copied the usual place is the better guess. */
function findBootloaderElf(folder: string): string | undefined {
  const usual = ifFile(join(folder, 'bootloader', 'bootloader.elf'));
  if (usual !== undefined) return usual;
  const { bootloader_elf: path } = peekJson<{ bootloader_elf: unknown }>(join(folder, 'project_description.json'));
  return typeof path === 'string' && path.endsWith('.elf') ? ifFile(resolvePortable(folder, path)) : undefined;
}

export function idfBuild(flasherArgs: string): Build {
  const folder = dirname(flasherArgs);
  const args = peekJson<FlasherArgs>(flasherArgs);
  const app = typeof args.app?.file === 'string' ? resolvePortable(folder, args.app.file) : undefined;
  return {
    kind: 'ESP-IDF',
    path: folder,
    app: app && ifFile(app),
    elf: app?.endsWith('.bin') ? ifFile(app.replace(/\.bin$/, '.elf')) : undefined,
    bootloaderElf: findBootloaderElf(folder),
    otherChip: otherChipIn(args),
    load: () => load(flasherArgs),
  };
}

/** PlatformIO runs ESP-IDF's configuration, which leaves this answer, and then builds under names of its own. */
export function partitionTableOffsetIn(folder: string): number | undefined {
  const args = peekJson<FlasherArgs>(join(folder, FLASHER_ARGS));
  const offset = (args['partition-table'] ?? args.partition_table)?.offset;
  return isOffset(offset) ? Number(offset) : undefined;
}
