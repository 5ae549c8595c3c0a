import { dirname } from 'node:path';
import { InputError } from '../../../emulator/core/errors';
import { resolvePortable } from '../files';
import { readToml, tomlValue } from '../toml-file';

export const WOKWI_FILE = 'wokwi.toml';

/** The files that a wokwi.toml names, which may not have been built. Throws InputError. */
export function readWokwiFile(path: string): { firmware: string; elf?: string } {
  const toml = readToml(path);
  const locate = (key: string): string | undefined => {
    const file = tomlValue(toml, 'wokwi', key);
    return typeof file === 'string' && file.trim() !== '' ? resolvePortable(dirname(path), file.trim()) : undefined;
  };
  const elf = locate('elf');
  const firmware = locate('firmware') ?? elf;
  if (firmware === undefined)
    throw new InputError(`${path} has no "firmware" under [wokwi]. Give the path of the build there.`);
  if (`${firmware}${elf}`.includes('\ufffd')) throw new InputError(`${path} is not UTF-8 text. Save it as UTF-8.`);
  return { firmware, elf };
}
