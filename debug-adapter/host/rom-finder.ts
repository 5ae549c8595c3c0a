import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { readBuiltinRom } from '../../emulator/rom/builtin';
import { ESPRESSIF_ROM_FILE as ROM_FILE } from '../../emulator/rom/host/refusals';
import { readRomElf, type Rom } from '../../emulator/rom/rom';
import { isFolder, parseFile } from './files';

/** Beside the bundle, or in the source tree. */
const BUILTIN_ROM_PLACES = ['builtin-rom.elf', '../../emulator/rom/builtin-rom.elf'];

export const HOW_TO_GET_A_ROM =
  `Install ESP-IDF 5 or later, or download ${ROM_FILE} from github.com/espressif/esp-rom-elfs ` +
  'and give its path with --rom or the "rom" launch attribute.';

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

/** `choice` is `auto`, `builtin` or a path. `auto` may find none. */
export function loadRom(choice = 'auto'): { rom: Rom; path: string } | undefined {
  if (choice === 'builtin') {
    const places = BUILTIN_ROM_PLACES.map((place) => join(import.meta.dirname, place));
    const path = places.find((place) => existsSync(place)) ?? places[0];
    return { rom: parseFile(path, readBuiltinRom), path };
  }
  const path = choice === 'auto' ? findInstalledRom() : choice;
  return path === undefined ? undefined : { rom: parseFile(path, readRomElf), path };
}
