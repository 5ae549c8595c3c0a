/** The lines of an sdkconfig or sdkconfig.defaults. Keys are without their `CONFIG_`. */

/** A value may be empty, and the match never takes the line's ending or a comment. */
const ASSIGNMENT =
  /^\s*(?:CONFIG_(\w+)\s*=(?:\s*("[^"\\]*(?:\\.[^"\\]*)*"|[^\s#]+))?|#\s*CONFIG_(\w+) is not set)[^\s#]*/;
const DEFAULT_MARK = /^\s*# default:\s*$/;
/** The build writes old spellings between these for old code to read, and ignores them itself. */
const DEPRECATED = {
  start: /^\s*# Deprecated options for backward compatibility/,
  end: /^\s*# End of deprecated options/,
};

/** The value of a key that is "not set". */
export const OFF = 'n';
export const ON = 'y';

interface Line {
  /** With its line ending. */
  text: string;
  readonly key?: string;
  value?: string;
}

const assignment = (key: string, value: string): string =>
  value === OFF ? `# CONFIG_${key} is not set` : `CONFIG_${key}=${value}`;

export class SdkconfigText {
  private lines: Line[];
  private readonly byteOrderMark: string;
  private readonly lineBreak: string;

  constructor(text: string) {
    this.byteOrderMark = text.startsWith('\uFEFF') ? '\uFEFF' : '';
    this.lineBreak = /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
    let isDeprecated = false;
    const texts = text.slice(this.byteOrderMark.length).match(/[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+/g) ?? [];
    this.lines = texts.map((line) => {
      isDeprecated = DEPRECATED.start.test(line) || (isDeprecated && !DEPRECATED.end.test(line));
      const match = isDeprecated ? null : ASSIGNMENT.exec(line);
      return match ? { text: line, key: match[1] ?? match[3], value: match[2] || OFF } : { text: line };
    });
  }

  get text(): string {
    return this.byteOrderMark + this.lines.map(({ text }) => text).join('');
  }

  /** The build wrote it, so it lists every choice that this version of ESP-IDF offers. */
  get isGenerated(): boolean {
    return this.lines.some(({ text, key }) => key === undefined && text.includes('Automatically generated file'));
  }

  /** As in the build, the last assignment counts. */
  get(key: string): string | undefined {
    return this.lines.findLast((line) => line.key === key)?.value;
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  /** Of these keys, the one that is turned on last. */
  lastOn(keys: readonly string[]): string | undefined {
    const on = keys.filter((key) => this.get(key) === ON);
    return this.lines.findLast(({ key = '' }) => on.includes(key))?.key;
  }

  /** Changes every line of the key. If it has none, adds one after the last line of `neighbours`, or at the end. */
  set(key: string, value: string, neighbours: readonly string[] = []): void {
    if (!this.has(key)) this.add({ text: assignment(key, value), key, value }, neighbours);
    // The mark would let the build put its own default back.
    const kept: Line[] = [];
    for (const line of this.lines) {
      while (line.key === key && DEFAULT_MARK.test(kept.at(-1)?.text ?? '')) kept.pop();
      kept.push(line);
    }
    this.lines = kept;
    for (const line of this.lines) {
      if (line.key !== key || line.value === value) continue;
      line.text = line.text.replace(ASSIGNMENT, assignment(key, value));
      line.value = value;
    }
  }

  private add(line: Line, neighbours: readonly string[]): void {
    const afterNeighbour = this.lines.findLastIndex(({ key = '' }) => neighbours.includes(key)) + 1;
    const deprecated = this.lines.findIndex(({ text }) => DEPRECATED.start.test(text));
    const index = afterNeighbour || (deprecated < 0 ? this.lines.length : deprecated);
    const before = this.lines[index - 1];
    if (before && !/[\r\n]$/.test(before.text)) before.text += this.lineBreak;
    this.lines.splice(index, 0, { ...line, text: line.text + this.lineBreak });
  }
}
