import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { readBuiltinRom } from '../../emulator/rom/builtin';
import { ESPRESSIF_ROM_FILE as ROM_FILE } from '../../emulator/rom/host/refusals';
import { readRomElf, type Rom } from '../../emulator/rom/rom';
import { isFolder, parseFile } from './files';

/** Beside the bundle, or in the source tree. */
const BUILTIN_ROM_PLACES = ['builtin-rom.elf', '../../emulator/rom/builtin-rom.elf'];

/** Where ESP-IDF and PlatformIO install Espressif's ROM. */
export function findInstalledRom(env = process.env, home = homedir()): string | undefined {
  const versionsIn = (tools: string | undefined): string[] => {
    const folder = tools && join(tools, 'tools', 'esp-rom-elfs');
    if (!folder || !isFolder(folder)) return [];
    // Versions are dates, so the newest sorts last.
    return readdirSync(folder)
      .sort()
      .reverse()
      .map((version) => join(folder, version));
  };
  const folders = [
    ...(env.ESP_ROM_ELF_DIR ? [env.ESP_ROM_ELF_DIR] : []),
    ...versionsIn(env.IDF_TOOLS_PATH),
    ...versionsIn(join(home, '.espressif')),
    join(home, '.platformio', 'packages', 'tool-esp-rom-elfs'),
  ];
  return folders.map((folder) => join(folder, ROM_FILE)).find((path) => existsSync(path));
}

export interface FoundRom {
  readonly rom: Rom;
  /** For people: which ROM it is. */
  readonly description: string;
}

/** `choice` is `auto`, `builtin` or the path of Espressif's. */
export function loadRom(choice = 'auto', installed = findInstalledRom): FoundRom {
  const path = choice === 'auto' ? installed() : choice === 'builtin' ? undefined : choice;
  if (path !== undefined) return { rom: parseFile(path, readRomElf), description: `Espressif's ROM (${path})` };
  const places = BUILTIN_ROM_PLACES.map((place) => join(import.meta.dirname, place));
  const builtin = places.find((place) => existsSync(place)) ?? places[0];
  return { rom: parseFile(builtin, readBuiltinRom), description: 'the built-in ROM' };
}
