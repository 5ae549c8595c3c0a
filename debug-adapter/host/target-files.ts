import { InputError } from '../../emulator/core/errors';
import { Elf } from '../../emulator/firmware/elf';
import { readFirmware, type Firmware } from '../../emulator/firmware/firmware';
import type { MachineOptions } from '../../emulator/machine';
import { aboutFile, isFolder, parseFile, readBytes } from './files';
import { findConfig } from './find-config';
import { findFlasherArgs, loadIdfBuild, looksLikeJson, type BuiltFirmware } from './idf-build';
import { NO_ROM } from './input-errors';
import { loadRom } from './rom-finder';

/** What the user named, on the command line or in a launch configuration. */
export interface TargetRequest {
  /** An ELF, an image, a flasher_args.json or a build folder. */
  readonly firmware: string;
  /** Symbols, when `firmware` has none. */
  readonly elf?: string;
  /** The bootloader's symbols. By default, those of the build that `firmware` names. */
  readonly bootloader?: string;
  /** `auto`, `builtin` or a path. */
  readonly rom?: string;
  /** An esp32s2.json. By default, that of the project folder that `firmware` names. */
  readonly config?: string;
  /** For the random number generator. */
  readonly seed?: number;
}

/** What an esp32s2.json says about a run. */
export interface Project {
  readonly options: MachineOptions;
  /** The user's names for pads, by `GPIO4`. */
  readonly pinLabels: Readonly<Record<string, string | undefined>>;
}

/** The files of a run, read and checked. */
export interface Target extends Project {
  /** The app's symbols. */
  readonly elf?: Elf;
  readonly bootloaderElf?: Elf;
  readonly romPath?: string;
}

type ProjectReader = (path: string, firmware: Firmware) => Project;

function loadFirmware(path: string): BuiltFirmware {
  if (isFolder(path)) {
    const flasherArgs = findFlasherArgs(path);
    if (flasherArgs) return loadIdfBuild(flasherArgs);
    throw new InputError(`${path} holds no ESP-IDF build. Run "idf.py build", or choose the .elf or .bin file itself.`);
  }
  const bytes = readBytes(path);
  return looksLikeJson(bytes) ? loadIdfBuild(path) : { firmware: aboutFile(path, () => readFirmware(bytes)) };
}

const readElf = (path?: string): Elf | undefined =>
  path === undefined ? undefined : parseFile(path, (bytes) => new Elf(bytes));

const configOf = (request: TargetRequest): string | undefined => request.config ?? findConfig(request.firmware);

const plainBoard = (firmware: Firmware): Project => ({ options: { firmware }, pinLabels: {} });

export function readTargetFiles(request: TargetRequest, readProject: ProjectReader): Target {
  const { firmware, elfPath, bootloaderElfPath } = loadFirmware(request.firmware);
  const elf = readElf(request.elf ?? elfPath) ?? firmware.elf;
  const bootloaderElf = readElf(request.bootloader ?? bootloaderElfPath);
  const found = loadRom(request.rom);
  if (!found && firmware.directStart === undefined) throw new InputError(`${request.firmware} ${NO_ROM}`);
  const config = configOf(request);
  const { options, pinLabels } = config === undefined ? plainBoard(firmware) : readProject(config, firmware);
  return {
    options: { ...options, rom: found?.rom, seed: request.seed },
    pinLabels,
    elf,
    bootloaderElf,
    romPath: found?.path,
  };
}

/** As `loadTarget`, but the project file's schema, which is slow to load, is loaded only if there is such a file. */
export async function loadTargetLazily(request: TargetRequest): Promise<Target> {
  if (configOf(request) === undefined) return readTargetFiles(request, (_, firmware) => plainBoard(firmware));
  return readTargetFiles(request, (await import('./config-file')).readProject);
}
