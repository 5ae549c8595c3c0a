import { closeSync, openSync, writeFileSync } from 'node:fs';
import { InputError } from '../emulator/core/errors';

/** A file that a run writes. It is opened first, so that a bad path is reported before the run and not after. */
export class OutputFile {
  private readonly descriptor: number;

  constructor(private readonly path: string) {
    this.descriptor = this.attempt(() => openSync(path, 'w'));
  }

  write(text: string): void {
    this.attempt(() => writeFileSync(this.descriptor, text));
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      throw new InputError(
        `${this.path} cannot be written (${code}). Choose a file in a folder that exists, has room and that you may write to.`,
      );
    }
  }
}
