/** Counts what a text holds, so that one that is far too large or deep is refused before any real work on it. */
import { describeSize, LIMITS } from '../core/limits';
import { syntaxError, type Diagnostic } from './diagnostics';

class Excess extends Error {}

export class Tally {
  /** The number of keys in each object or list that is open. */
  private readonly keys: number[] = [];
  private values = 0;
  private offset = 0;

  /** `count` is ended as soon as it goes past a limit. */
  static refusal(text: string, count: (tally: Tally) => void): Diagnostic | undefined {
    const tally = new Tally();
    try {
      tally.check(text.length, 'textFileBytes');
      count(tally);
      return undefined;
    } catch (error) {
      if (!(error instanceof Excess)) throw error;
      const start = Math.min(tally.offset, text.length);
      return syntaxError({ start, end: start }, error.message);
    }
  }

  /** Says where in the text a refusal is to point. */
  at(offset: number): this {
    this.offset = offset;
    return this;
  }

  addValue(): void {
    this.check(++this.values, 'values');
  }

  addKey(): void {
    this.check(++this.keys[this.keys.length - 1], 'keysPerObject');
  }

  open(): void {
    this.addValue();
    this.check(this.keys.push(0), 'nesting');
  }

  close(): void {
    this.keys.pop();
  }

  check(count: number, limit: keyof typeof MESSAGES): void {
    if (count > LIMITS[limit]) this.refuse(MESSAGES[limit]);
  }

  refuse(message: string): never {
    throw new Excess(message);
  }
}

const MESSAGES = {
  textFileBytes: `The file is larger than ${describeSize(LIMITS.textFileBytes)}. Check that it is the right file.`,
  nesting: `The file nests too deeply, more than ${LIMITS.nesting} levels. Check that it is the right file.`,
  values: `The file has more than ${LIMITS.values} values. Shorten it, or check that it is the right file.`,
  keysPerObject: `More than ${LIMITS.keysPerObject} keys stand side by side. Check that it is the right file.`,
  aliases: `The file has more than ${LIMITS.aliases} aliases. Write their values out.`,
};
