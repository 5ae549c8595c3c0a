import { closeSync, openSync, writeFileSync } from 'node:fs';
import { InputError } from '../emulator/core/errors';

/** A file that a run writes. It is opened first, so that a bad path is reported before the run and not after. */
export class OutputFile {
  private readonly descriptor: number;

  constructor(path: string) {
    try {
      this.descriptor = openSync(path, 'w');
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      throw new InputError(
        `${path} cannot be written (${code}). Choose a file in a folder that exists and that you may write to.`,
      );
    }
  }

  write(text: string): void {
    writeFileSync(this.descriptor, text);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
