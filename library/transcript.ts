const KEPT_CHARACTERS = 16_000_000;
/** Dropping text copies the rest, so it is done in large pieces. */
const SLACK = 1_000_000;
/** A longer line is tried by its end. */
const MAX_LINE = 65_536;

/** Takes the console a character at a time, and answers when it has seen what it looks for. */
export type Matcher<Match> = (character: string) => Match | undefined;

export function textMatcher(text: string): Matcher<true> {
  let tail = '';
  return (character) => (tail = (tail + character).slice(-text.length)) === text || undefined;
}

/** Only whole lines are tried, or `(\d+)` would match the first digit of a number. */
export function lineMatcher({ source, flags }: RegExp): Matcher<RegExpExecArray> {
  const pattern = new RegExp(source, flags.replace(/[gy]/g, ''));
  let line = '';
  return (character) => {
    if (character === '\n') {
      const match = pattern.exec(line.replace(/\r+$/, ''));
      line = '';
      return match ?? undefined;
    }
    line += character;
    if (line.length > 2 * MAX_LINE) line = line.slice(-MAX_LINE);
    return undefined;
  };
}

export interface TranscriptState {
  readonly text: string;
  /** Where in the text the last match ended. */
  readonly readTo: number;
  /** The first bytes of a character. */
  readonly partial: readonly number[];
}

const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;
const encodedLength = (first: number): number => (first < 0xc0 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4);

/** What the chip has printed. It gathers characters itself, because a streaming TextDecoder cannot be saved. */
export class Transcript {
  text = '';
  private readTo = 0;
  private partial: number[] = [];
  private onCharacter?: (character: string) => void;
  private readonly decoder = new TextDecoder('utf-8', { ignoreBOM: true });

  add(byte: number): void {
    if (this.partial.length > 0 && !isContinuation(byte)) this.endCharacter();
    if (byte < 0x80) return this.append(String.fromCharCode(byte));
    if (this.partial.push(byte) === encodedLength(this.partial[0])) this.endCharacter();
  }

  /** Looks from the end of the last match, and then at what comes during `run`. `stop` is called at a match. */
  find<Match>(matcher: Matcher<Match>, run: (isFound: () => boolean) => void, stop: () => void): Match | undefined {
    let match: Match | undefined;
    const { text } = this;
    for (let index = this.readTo; index < text.length; index++) {
      match = matcher(text[index]);
      if (match === undefined) continue;
      this.readTo = index + 1;
      return match;
    }
    this.onCharacter = (character) => {
      match = matcher(character);
      if (match === undefined) return;
      this.readTo = this.text.length;
      this.onCharacter = undefined;
      stop();
    };
    try {
      run(() => match !== undefined);
    } finally {
      this.onCharacter = undefined;
    }
    return match;
  }

  save(): TranscriptState {
    return { text: this.text, readTo: this.readTo, partial: [...this.partial] };
  }

  restore({ text, readTo, partial }: TranscriptState): void {
    [this.text, this.readTo, this.partial] = [text, readTo, [...partial]];
  }

  private endCharacter(): void {
    const decoded = this.decoder.decode(Uint8Array.from(this.partial.splice(0)));
    for (const unit of decoded.split('')) this.append(unit);
  }

  private append(character: string): void {
    this.text += character;
    if (this.text.length > KEPT_CHARACTERS + SLACK) {
      this.text = this.text.slice(SLACK);
      this.readTo = Math.max(0, this.readTo - SLACK);
    }
    this.onCharacter?.(character);
  }
}
