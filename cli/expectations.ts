import { TextWatch } from '../emulator/board/text-watch';

/** Follows the console for `--expect` and `--fail-on`. */
export class Expectations {
  /** The `--fail-on` text that appeared. */
  forbiddenText?: string;
  private readonly expected: TextWatch[];
  private readonly forbidden: readonly TextWatch[];

  constructor(expect: readonly string[], failOn: readonly string[]) {
    this.expected = expect.map((text) => new TextWatch(text));
    this.forbidden = failOn.map((text) => new TextWatch(text));
  }

  /** The next `--expect` text, until the last has appeared. */
  get awaitedText(): string | undefined {
    return this.expected.at(0)?.text;
  }

  /** True when this byte completes a forbidden text or the last expected one. */
  feed(byte: number): boolean {
    for (const watch of this.forbidden) {
      if (!watch.feed(byte)) continue;
      this.forbiddenText ??= watch.text;
      return true;
    }
    if (!this.expected.at(0)?.feed(byte)) return false;
    this.expected.shift();
    return this.expected.length === 0;
  }
}
