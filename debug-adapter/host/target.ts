import { InputError } from '../../emulator/core/errors';
import { hex } from '../../emulator/core/format';
import { Elf } from '../../emulator/firmware/elf';
import { readFirmware, type Firmware } from '../../emulator/firmware/firmware';
import type { MachineOptions } from '../../emulator/machine';
import { RomNeeded } from '../../emulator/memory/bus';
import { aboutFile, isFolder, parseFile, readBytes } from './files';
import { findConfig } from './find-config';
import { findFlasherArgs, loadIdfBuild, looksLikeJson } from './idf-build';
import { HOW_TO_GET_A_ROM, loadRom } from './rom-finder';

/** What the user named, on the command line or in a launch configuration. */
export interface TargetRequest {
  /** An ELF, an image, a flasher_args.json or a build folder. */
  readonly firmware: string;
  /** Symbols, when `firmware` has none. */
  readonly elf?: string;
  /** `auto`, `builtin` or a path. */
  readonly rom?: string;
  /** An esp32s2.json. By default, that of the project folder that `firmware` names. */
  readonly config?: string;
}

/** The files of a run, read and checked. */
export interface Target {
  readonly options: MachineOptions;
  /** The app's symbols. */
  readonly elf?: Elf;
  readonly romPath?: string;
  /** Not read yet: `configure` does that. */
  readonly configPath?: string;
}

const NO_ROM = "needs Espressif's ROM, and none was found.";

function loadFirmware(path: string): { firmware: Firmware; elfPath?: string } {
  if (isFolder(path)) {
    const flasherArgs = findFlasherArgs(path);
    if (flasherArgs) return loadIdfBuild(flasherArgs);
    throw new InputError(`${path} holds no ESP-IDF build. Run "idf.py build", or choose the .elf or .bin file itself.`);
  }
  const bytes = readBytes(path);
  return looksLikeJson(bytes) ? loadIdfBuild(path) : { firmware: aboutFile(path, () => readFirmware(bytes)) };
}

/** Throws InputError for anything that cannot be used. */
export function loadTarget(request: TargetRequest): Target {
  const { firmware, elfPath: builtElf } = loadFirmware(request.firmware);
  const elfPath = request.elf ?? builtElf;
  const elf = elfPath === undefined ? firmware.elf : parseFile(elfPath, (bytes) => new Elf(bytes));
  const configPath = request.config ?? findConfig(request.firmware);
  const found = loadRom(request.rom);
  if (!found && firmware.directStart === undefined)
    throw new InputError(`${request.firmware} ${NO_ROM} ${HOW_TO_GET_A_ROM}`);
  return { options: { firmware, rom: found?.rom }, elf, romPath: found?.path, configPath };
}

/** The one line to show for an error that is the input's fault. Undefined for any other error. */
export function describeInputError(error: unknown, elf?: Elf): string | undefined {
  if (error instanceof InputError) return error.message;
  if (!(error instanceof RomNeeded)) return undefined;
  const name = elf?.symbols.find(({ address, absolute }) => absolute && address === error.address)?.name;
  return `The firmware uses ${name ?? hex(error.address)}, so it ${NO_ROM} ${HOW_TO_GET_A_ROM}`;
}
