import type { Console } from '../emulator/board/console';

const startsWith = (bytes: readonly number[], start: readonly number[]): boolean =>
  start.every((byte, index) => bytes[index] === byte);

/** Lets text that a stop has frozen in UART0's FIFO be shown at once, and not again when the chip sends it. */
export class ConsoleLookahead {
  /** Shown, but not yet sent. */
  private ahead: readonly number[] = [];

  constructor(private readonly console: Console) {}

  /** The unsent bytes that have not been shown yet. */
  takeUnsent(): readonly number[] {
    const { unsent } = this.console;
    const fresh = startsWith(unsent, this.ahead) ? unsent.slice(this.ahead.length) : unsent;
    this.ahead = unsent;
    return fresh;
  }

  /** For each byte that the chip sends: whether it has been shown already. */
  wasShown(byte: number): boolean {
    if (this.ahead.length === 0) return false;
    const { unsent } = this.console;
    const [first, ...rest] = this.ahead;
    const isNext = byte === first && startsWith(unsent, rest);
    // A byte from USB leaves the FIFO as it was. A reset empties it, and then nothing is owed.
    if (isNext) this.ahead = rest;
    else if (!startsWith(unsent, this.ahead)) this.ahead = [];
    return isNext;
  }
}
