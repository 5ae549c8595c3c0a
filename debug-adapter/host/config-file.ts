import { dirname, join } from 'node:path';
import { parseConfig } from '../../emulator/config/config';
import { CONFIG_FILE_NAME } from '../../emulator/config/file-name';
import { InputError } from '../../emulator/core/errors';
import type { Firmware } from '../../emulator/firmware/firmware';
import type { MachineOptions } from '../../emulator/machine';
import { isFolder } from './files';
import { readKeyFiles } from './key-files';
import { TextFile } from './text-file';

const MEGABYTE = 1024 * 1024;
const ERASED = 0xff;

/** What an esp32s2.json says about a run. */
export interface Project {
  readonly options: MachineOptions;
  /** The user's names for pads, by `GPIO4`. */
  readonly pinLabels: Readonly<Record<string, string | undefined>>;
}

/** `path` is the file or its folder. */
export function openConfig(path: string): TextFile {
  return new TextFile(isFolder(path) ? join(path, CONFIG_FILE_NAME) : path);
}

/** Padding may reach past the end of the chip. */
function fitToFlash(firmware: Firmware, flashMB: number, configPath: string): Firmware {
  const flashSize = flashMB * MEGABYTE;
  const flash = firmware.flash.map(({ address, data }) => {
    const room = Math.max(0, flashSize - address);
    if (data.subarray(room).some((byte) => byte !== ERASED))
      throw new InputError(`The firmware does not fit in ${flashMB} MB of flash. Raise "flashMB" in ${configPath}.`);
    return { address, data: data.subarray(0, room) };
  });
  return { ...firmware, flash: flash.filter(({ data }) => data.length > 0), flashSize };
}

/** The machine that an esp32s2.json describes, with this firmware in its flash. */
export function readProject(path: string, firmware: Firmware): Project {
  const file = openConfig(path);
  const { efuses, pins = {}, board: { flashMB, psramMB, parts } = {} } = file.parse(parseConfig);
  const options: MachineOptions = {
    firmware: flashMB === undefined ? firmware : fitToFlash(firmware, flashMB, file.path),
    psramSize: psramMB === undefined ? undefined : psramMB * MEGABYTE,
    efuses: efuses && readKeyFiles(efuses, dirname(file.path)),
    parts,
  };
  return { options, pinLabels: Object.fromEntries(Object.entries(pins).map(([pad, { label }]) => [pad, label])) };
}
