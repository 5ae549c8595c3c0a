import { dirname, resolve } from 'node:path';
import { parse, TomlError } from 'smol-toml';
import { InputError } from '../../../emulator/core/errors';
import { LIMITS } from '../../../emulator/core/limits';
import { decodeText, readBytes } from '../files';

export const WOKWI_FILE = 'wokwi.toml';

/** The files that a wokwi.toml names, which may not have been built. Throws InputError. */
export function readWokwiFile(path: string): { firmware: string; elf?: string } {
  let section: unknown;
  try {
    // Text pasted from a web page has no-break spaces.
    section = parse(
      decodeText(readBytes(path, LIMITS.textFileBytes)).replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' '),
    ).wokwi;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    throw new InputError(
      `${path}:${error.line}:${error.column}: This is not TOML. Write each path in straight quotes, with forward slashes.`,
    );
  }
  const locate = (key: string): string | undefined => {
    const file = (section as Record<string, unknown> | undefined)?.[key];
    return typeof file === 'string' && file.trim() !== ''
      ? resolve(dirname(path), file.trim().replaceAll('\\', '/'))
      : undefined;
  };
  const elf = locate('elf');
  const firmware = locate('firmware') ?? elf;
  if (firmware === undefined)
    throw new InputError(`${path} has no "firmware" under [wokwi]. Give the path of the build there.`);
  if (`${firmware}${elf}`.includes('\ufffd')) throw new InputError(`${path} is not UTF-8 text. Save it as UTF-8.`);
  return { firmware, elf };
}
