import { LIMITS } from '../../../emulator/core/limits';

/** The symbol breaks its grammar, uses a part of it that is not covered, or grows beyond reason. */
export class Malformed extends Error {}

const MAX_STEPS = 100_000;

/** Back references let a short symbol stand for an enormous text. */
export function limited(text: string): string {
  if (text.length > LIMITS.nameLength) throw new Malformed();
  return text;
}

/** A position in a mangled name. */
export class Reader {
  private depth = 0;
  private steps = 0;

  constructor(
    protected readonly text: string,
    protected position: number,
  ) {}

  /** Empty at the end. */
  protected peek(length = 1): string {
    return this.text.slice(this.position, this.position + length);
  }

  protected take(length = 1): string {
    if (this.position + length > this.text.length) throw new Malformed();
    return this.text.slice(this.position, (this.position += length));
  }

  protected accept(prefix: string): boolean {
    const isThere = this.text.startsWith(prefix, this.position);
    if (isThere) this.position += prefix.length;
    return isThere;
  }

  protected expect(prefix: string): void {
    if (!this.accept(prefix)) throw new Malformed();
  }

  /** Takes what a sticky pattern matches here. */
  protected match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0];
    this.position += found?.length ?? 0;
    return found;
  }

  protected until<T>(end: string, read: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(end)) items.push(read());
    return items;
  }

  /** For rules that can reach themselves. */
  protected nested<T>(read: () => T): T {
    if (++this.depth > LIMITS.debugNesting || ++this.steps > MAX_STEPS) throw new Malformed();
    const result = read();
    this.depth--;
    return result;
  }

  protected fail(): never {
    throw new Malformed();
  }
}
