import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../../emulator/core/errors';

/** Far above the largest debug ELF seen, and below what Node can read in one piece. */
const MAX_FILE_SIZE = 1024 * 1024 * 1024;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'does not exist. Check the path, and that the project has been built.',
  ENOTDIR: 'does not exist. Check the path, and that the project has been built.',
  EISDIR: 'is a folder. Choose a file.',
  EACCES: 'may not be read. Check its permissions.',
};

/** Runs `read`, and puts the file's name in front of any complaint about its content. */
export function aboutFile<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path} ${error.message}`) : error;
  }
}

export function readBytes(path: string): Uint8Array {
  return aboutFile(path, () => {
    try {
      if (statSync(path).size <= MAX_FILE_SIZE) {
        // A plain view, because Buffer's `slice` does not copy.
        const { buffer, byteOffset, length } = readFileSync(path);
        return new Uint8Array(buffer, byteOffset, length);
      }
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      throw new InputError(REASONS[code] ?? `cannot be read: ${message}`);
    }
    throw new InputError('is larger than 1 GB. Check that it is the right file.');
  });
}

/** Reads a file and hands it to a parser whose errors are worded to follow a file name. */
export function parseFile<T>(path: string, parse: (bytes: Uint8Array) => T): T {
  const bytes = readBytes(path);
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
