import { LIMITS } from '../../emulator/core/limits';
import { DamagedDwarf, type Cursor } from './cursor';
import { fixedSizeOf, Form, type Encoding } from './forms';
import type { Sections } from './sections';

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

/** One table of .debug_abbrev, read as far as is needed. Units may share it. */
export class Abbreviations {
  private readonly known = new Map<number, Abbreviation>();
  private readonly unread: Cursor;

  constructor(
    private readonly sections: Sections,
    offset: number,
    private readonly encoding: Encoding,
  ) {
    this.unread = sections.cursor('abbrev', offset);
  }

  get(code: number): Abbreviation {
    for (;;) {
      const known = this.known.get(code);
      if (known) return known;
      const next = this.unread.uleb();
      if (next === 0) {
        this.unread.offset = this.unread.end;
        throw new DamagedDwarf(`unknown abbreviation ${code}`);
      }
      const start = this.unread.offset;
      const abbreviation = this.read();
      this.sections.spend('abbrev', this.unread.offset - start);
      this.known.set(next, abbreviation);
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
      if (attributes.length === LIMITS.attributesPerEntry) throw new DamagedDwarf('endless abbreviation');
      const constant = form === Form.implicit_const ? cursor.sleb() : undefined;
      attributes.push({ name, form, size: fixedSizeOf(form, this.encoding), constant });
    }
  }
}
