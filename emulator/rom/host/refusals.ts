import { InputError } from '../../core/errors';
import type { HostRoutines } from './call';

export const ESPRESSIF_ROM_FILE = 'esp32s2_rev0_rom.elf';

/** Ends the run, for something that only Espressif's ROM can do. */
export function refuse(cause: string): never {
  throw new InputError(
    `${cause}, which the built-in ROM lacks. Use Espressif's ROM: install ESP-IDF 5 or later, or download ` +
      `${ESPRESSIF_ROM_FILE} from github.com/espressif/esp-rom-elfs and give its path with --rom or the "rom" ` +
      'launch attribute.',
  );
}

export const REFUSALS: HostRoutines = {
  host_refuse_download_mode: () => refuse('The chip was started in download mode'),
};
