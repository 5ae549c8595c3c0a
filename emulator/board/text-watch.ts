/** Finds a text in a stream of bytes, in constant memory. */
export class TextWatch {
  private readonly pattern: Uint8Array;
  /** For each length matched, the longest shorter match that it ends with (Knuth, Morris and Pratt). */
  private readonly fallback: number[] = [0, 0];
  private matched = 0;

  constructor(readonly text: string) {
    this.pattern = new TextEncoder().encode(text);
    for (let index = 1; index < this.pattern.length; index++) {
      this.fallback[index + 1] = this.extend(this.fallback[index], this.pattern[index]);
    }
  }

  /** True when this byte completes the text. */
  feed(byte: number): boolean {
    this.matched = this.extend(this.matched, byte);
    return this.matched === this.pattern.length;
  }

  private extend(length: number, byte: number): number {
    let kept = length;
    while (kept > 0 && this.pattern[kept] !== byte) kept = this.fallback[kept];
    return this.pattern[kept] === byte ? kept + 1 : 0;
  }
}
