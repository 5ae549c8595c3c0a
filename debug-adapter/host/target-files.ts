import { InputError } from '../../emulator/core/errors';
import { Elf } from '../../emulator/firmware/elf';
import { NO_FIRMWARE, type Firmware } from '../../emulator/firmware/firmware';
import type { Build } from './builds/build';
import { buildAt } from './builds/discovery';
import type { Project } from './config-file';
import { isFolder, parseFile } from './files';
import { findConfig, findConfigOfBuild } from './find-config';
import { loadRom } from './rom-finder';

/** What the user named, on the command line or in a launch configuration. */
export interface TargetRequest {
  /** An ELF, an image, a UF2, a flasher_args.json, a wokwi.toml, or a project or build folder. */
  readonly firmware: string;
  /** False leaves the flash as it is, and takes only symbols from `firmware`. */
  readonly flash?: boolean;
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

/** The files of a run, read and checked. */
export interface Target extends Project {
  /** The app's symbols. */
  readonly elf?: Elf;
  readonly bootloaderElf?: Elf;
  /** The esp32s2.json that was read. */
  readonly configPath?: string;
  /** For people: which ROM is in use. */
  readonly romDescription: string;
}

type ProjectReader = (path: string, firmware: Firmware) => Project;

/** The files that a request comes to. */
interface Located {
  readonly build?: Build;
  readonly config?: string;
}

function locate({ firmware: path, config, flash = true }: TargetRequest): Located {
  let build: Build | undefined;
  try {
    build = buildAt(path);
  } catch (error) {
    // A build would only have given symbols.
    if (flash || !isFolder(path) || !(error instanceof InputError)) throw error;
  }
  const isProject = isFolder(path) || build?.kind === 'Wokwi';
  return {
    build,
    config: config ?? (isProject && build ? findConfigOfBuild(build.path) : undefined) ?? findConfig(path),
  };
}

const readElf = (path?: string): Elf | undefined =>
  path === undefined ? undefined : parseFile(path, (bytes) => new Elf(bytes));

const plainBoard = (firmware: Firmware): Project => ({ options: { firmware }, pinLabels: {} });

export function readTargetFiles(
  request: TargetRequest,
  readProject: ProjectReader,
  { build, config } = locate(request),
): Target {
  const built = build?.load() ?? NO_FIRMWARE;
  const firmware = request.flash === false ? { ...NO_FIRMWARE, flashSize: built.flashSize } : built;
  const elf = readElf(request.elf) ?? built.elf ?? readElf(build?.elf);
  const bootloaderElf = readElf(request.bootloader ?? build?.bootloaderElf);
  const found = loadRom(request.rom);
  const { options, pinLabels } = config === undefined ? plainBoard(firmware) : readProject(config, firmware);
  return {
    options: { ...options, rom: found.rom, seed: request.seed },
    pinLabels,
    elf,
    bootloaderElf,
    configPath: config,
    romDescription: found.description,
  };
}

/** As `loadTarget`, but the project file's schema, which is slow to load, is loaded only if there is such a file. */
export async function loadTargetLazily(request: TargetRequest): Promise<Target> {
  const located = locate(request);
  if (located.config === undefined) return readTargetFiles(request, (_, firmware) => plainBoard(firmware), located);
  return readTargetFiles(request, (await import('./config-file')).readProject, located);
}
