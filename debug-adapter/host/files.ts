import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { shorten } from '../../emulator/config/diagnostics';
import { InputError } from '../../emulator/core/errors';
import { describeSize, LIMITS } from '../../emulator/core/limits';

const MAX_SHOWN_PATH = 400;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'does not exist. Check the path, and that the project has been built.',
  ENOTDIR: 'does not exist. Check the path, and that the project has been built.',
  EACCES: 'may not be read. Check its permissions.',
};

/** Takes either slash, so that a project that was set up on Windows works elsewhere too. */
export const resolvePortable = (folder: string, file: string): string => resolve(folder, file.replaceAll('\\', '/'));

/** A path that comes out of a file may be any text. */
export function showPath(path: string): string {
  const shown = shorten(path, MAX_SHOWN_PATH);
  return /\p{Cc}/u.test(shown) ? JSON.stringify(shorten(path)) : shown;
}

/** Runs `read`, and puts the file's name in front of any complaint about its content. */
export function aboutFile<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${showPath(path)} ${error.message}`) : error;
  }
}

/** Refuses, without opening it, a file above `limit` bytes, and a device or a pipe, which might never end. */
export function readBytes(path: string, limit = LIMITS.fileBytes): Uint8Array {
  return aboutFile(path, () => {
    try {
      const stats = statSync(path);
      if (stats.isDirectory()) throw new InputError('is a folder. Choose a file.');
      if (!stats.isFile()) throw new InputError('is a device or a pipe. Save its content to a file, and choose that.');
      if (stats.size > limit)
        throw new InputError(`is larger than ${describeSize(limit)}. Check that it is the right file.`);
      // A plain view, because Buffer's `slice` does not copy.
      const { buffer, byteOffset, length } = readFileSync(path);
      return new Uint8Array(buffer, byteOffset, length);
    } catch (error) {
      if (error instanceof InputError) throw error;
      const { code = 'unknown error' } = error as NodeJS.ErrnoException;
      throw new InputError(REASONS[code] ?? `cannot be read (${code}). Check the path.`);
    }
  });
}

/** Reads a file and hands it to a parser whose errors are worded to follow a file name. */
export function parseFile<T>(path: string, parse: (bytes: Uint8Array) => T, limit?: number): T {
  const bytes = readBytes(path, limit);
  return aboutFile(path, () => parse(bytes));
}

/** Text as editors save it: UTF-8 with or without a byte-order mark, or UTF-16. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  return new TextDecoder(isLittleEndian ? 'utf-16le' : isBigEndian ? 'utf-16be' : 'utf-8').decode(bytes);
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
