import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../emulator/core/errors';
import { EFUSE_FILE, FLASH_FILE } from './file-names';
import { FolderLock } from './folder-lock';

const FILES = [FLASH_FILE, EFUSE_FILE] as const;
export type StateFiles = Partial<Record<(typeof FILES)[number], Uint8Array | string>>;

/** A save that is still being written, and counts for nothing. */
const UNFINISHED = /^saving\.\d+\.[\da-z]+$/;
/** A save that is whole, and whose files are being moved into place. */
export const FINISHED = 'saved.next';
/** Both files can hold keys. */
const OWNER_ONLY = 0o600;

function flush(descriptor: number): void {
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function flushFolder(path: string): void {
  try {
    flush(openSync(path, 'r'));
  } catch {
    // Windows and some network drives cannot.
  }
}

/**
 * The folder in which a chip's flash and eFuses outlast a run. The two change together or not at all, because flash
 * that is encrypted is lost without the fuses of the same moment.
 */
export class StateFolder {
  private readonly lock: FolderLock;

  /** Throws InputError if it is in use or cannot be written. */
  constructor(readonly path: string) {
    this.lock = this.attempt(() => {
      if (mkdirSync(path, { recursive: true }) !== undefined) writeFileSync(join(path, '.gitignore'), '*\n');
      return new FolderLock(path);
    });
    try {
      this.attempt(() => this.recover());
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** The path of a file, if it has ever been saved. */
  find(name: keyof StateFiles): string | undefined {
    return existsSync(join(this.path, name)) ? join(this.path, name) : undefined;
  }

  /** Throws InputError, and leaves the last save as it was, if it cannot. */
  save(files: StateFiles): void {
    this.attempt(() => {
      this.checkLock();
      this.recover();
      const staging = join(this.path, `saving.${this.lock.id}`);
      mkdirSync(staging);
      for (const [name, content] of Object.entries(files)) {
        const descriptor = openSync(join(staging, name), 'wx', OWNER_ONLY);
        try {
          writeFileSync(descriptor, content);
        } finally {
          flush(descriptor);
        }
      }
      flushFolder(staging);
      this.checkLock();
      renameSync(staging, join(this.path, FINISHED));
      flushFolder(this.path);
      this.recover();
    });
  }

  /** Returns whether there was such a file. */
  erase(name: keyof StateFiles): boolean {
    const path = this.find(name);
    if (path !== undefined) this.attempt(() => rmSync(path));
    return path !== undefined;
  }

  close(): void {
    this.lock.release();
  }

  private checkLock(): void {
    if (!this.lock.renew())
      throw new InputError(
        `${this.path} was deleted or taken by another run, so this run is not saved. Start it again.`,
      );
  }

  /** Completes a save that is whole, and drops any that is not. */
  private recover(): void {
    for (const name of readdirSync(this.path)) {
      const folder = join(this.path, name);
      if (name === FINISHED) {
        for (const file of FILES)
          if (existsSync(join(folder, file))) renameSync(join(folder, file), join(this.path, file));
        flushFolder(this.path);
      }
      if (name === FINISHED || UNFINISHED.test(name)) rmSync(folder, { recursive: true, force: true });
    }
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === undefined) throw error;
      throw new InputError(
        `Flash and eFuses cannot be saved in ${this.path} (${code}). Choose a folder that has room and that you may write to.`,
      );
    }
  }
}
