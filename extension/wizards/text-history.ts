const MAX_STEPS = 200;

/**
 * The texts that the wizards have taken a file through. VS Code's own undo needs a text editor in front, which would
 * hide the wizard. This follows an undo made there, and starts afresh after typing, so that it never discards any.
 */
export class TextHistory {
  private texts: string[] = [];
  private position = 0;

  /** The text one step back or forward from `present`, if there is one. */
  neighbour(present: string, step: -1 | 1): string | undefined {
    this.follow(present);
    return this.texts[this.position + step];
  }

  /** Before the change from `present` to `next`. */
  record(present: string, next: string): void {
    this.follow(present);
    this.texts = [...this.texts.slice(0, this.position + 1), next].slice(-MAX_STEPS);
    this.position = this.texts.length - 1;
  }

  /** Before a change to a neighbour, since both neighbours may be the same text. */
  move(step: -1 | 1): void {
    this.position += step;
  }

  private follow(present: string): void {
    const step = [0, -1, 1].find((each) => this.texts[this.position + each] === present);
    if (step === undefined) [this.texts, this.position] = [[present], 0];
    else this.position += step;
  }
}
