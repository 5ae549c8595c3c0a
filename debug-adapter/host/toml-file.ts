import { parse, TomlError } from 'smol-toml';
import { InputError } from '../../emulator/core/errors';
import { LIMITS } from '../../emulator/core/limits';
import { decodeText, readBytes } from './files';

/** Throws InputError. */
export function readToml(path: string): unknown {
  const text = decodeText(readBytes(path, LIMITS.textFileBytes));
  try {
    // Text pasted from a web page has no-break spaces.
    return parse(text.replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' '));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    throw new InputError(
      `${path}:${error.line}:${error.column}: This is not TOML. Write each path in straight quotes, with forward slashes.`,
    );
  }
}

/** The value under these keys, one inside the other, if there is one. */
export const tomlValue = (table: unknown, ...keys: string[]): unknown =>
  keys.reduce((outer, key) => (outer as Record<string, unknown> | undefined)?.[key], table);
