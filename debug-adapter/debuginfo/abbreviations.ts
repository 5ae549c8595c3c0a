import { DamagedDwarf, type Cursor } from './cursor';
import { fixedSizeOf, Form, type Encoding } from './forms';

export interface DeclaredAttribute {
  readonly name: number;
  readonly form: number;
  /** Undefined if it differs from one entry to the next. */
  readonly size?: number;
  readonly constant?: number;
}

export interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: readonly DeclaredAttribute[];
}

/** One unit's part of .debug_abbrev, read as far as is needed. */
export class Abbreviations {
  private readonly known = new Map<number, Abbreviation>();

  constructor(
    private readonly unread: Cursor,
    private readonly encoding: Encoding,
  ) {}

  get(code: number): Abbreviation {
    for (;;) {
      const known = this.known.get(code);
      if (known) return known;
      const next = this.unread.uleb();
      if (next === 0) {
        this.unread.offset = this.unread.end;
        throw new DamagedDwarf(`unknown abbreviation ${code}`);
      }
      this.known.set(next, this.read());
    }
  }

  private read(): Abbreviation {
    const cursor = this.unread;
    const tag = cursor.uleb();
    const hasChildren = cursor.u8() !== 0;
    const attributes: DeclaredAttribute[] = [];
    for (;;) {
      const name = cursor.uleb();
      const form = cursor.uleb();
      if (name === 0 && form === 0) return { tag, hasChildren, attributes };
      const constant = form === Form.implicit_const ? cursor.sleb() : undefined;
      attributes.push({ name, form, size: fixedSizeOf(form, this.encoding), constant });
    }
  }
}
