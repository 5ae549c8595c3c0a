import { DamagedDwarf, unlessDamaged, type Cursor } from './cursor';
import { Form, readForm, type Encoding, type FormValue } from './forms';
import type { Sections } from './sections';

export const Attribute = { name: 0x03, stmt_list: 0x10, comp_dir: 0x1b, str_offsets_base: 0x72 } as const;

const UnitType = { compile: 1, partial: 3 } as const;

interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: readonly { readonly name: number; readonly form: number; readonly constant?: number }[];
}

/** A debugging information entry. */
export interface Entry {
  /** In .debug_info. */
  readonly offset: number;
  /** Where its first child starts, or its sibling if it has no children. */
  readonly end: number;
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: ReadonlyMap<number, FormValue>;
}

interface UnitHeader extends Encoding {
  readonly offset: number;
  readonly end: number;
  readonly firstEntry: number;
  readonly abbreviationOffset: number;
}

/** A compilation unit. Entries, and the abbreviations that they need, are read when asked for. */
export class Unit {
  private readonly abbreviations = new Map<number, Abbreviation>();
  private readonly unreadAbbreviations: Cursor;
  private rootEntry?: Entry;

  constructor(
    readonly sections: Sections,
    readonly header: UnitHeader,
  ) {
    this.unreadAbbreviations = sections.cursor('abbrev', header.abbreviationOffset);
  }

  get root(): Entry {
    this.rootEntry ??= this.entryAt(this.header.firstEntry);
    if (!this.rootEntry) throw new DamagedDwarf('empty unit');
    return this.rootEntry;
  }

  /** Undefined for the one-byte entry that ends a list of children. */
  entryAt(offset: number): Entry | undefined {
    const cursor = this.sections.cursor('info', offset, this.header.end);
    const code = cursor.uleb();
    if (code === 0) return undefined;
    const { tag, hasChildren, attributes: declared } = this.abbreviation(code);
    const attributes = new Map<number, FormValue>();
    for (const { name, form, constant } of declared)
      attributes.set(name, constant === undefined ? readForm(cursor, form, this.header) : { form, raw: constant });
    return { offset, end: cursor.offset, tag, hasChildren, attributes };
  }

  /** Follows a value of any string form. Undefined where it leads nowhere. */
  string(value: FormValue | undefined): string | undefined {
    if (typeof value?.raw !== 'number') return typeof value?.raw === 'string' ? value.raw : undefined;
    const { form, raw } = value;
    return unlessDamaged(() => {
      if (form === Form.line_strp) return this.sections.cursor('line_str', raw).string();
      if (form === Form.strp) return this.sections.cursor('str', raw).string();
      if (form !== Form.strx && (form < Form.strx1 || form > Form.strx4)) return undefined;
      const { offsetSize } = this.header;
      const base = numberOf(this.root, Attribute.str_offsets_base) ?? 2 * offsetSize;
      const offset = this.sections.cursor('str_offsets', base + raw * offsetSize).unsigned(offsetSize);
      return this.sections.cursor('str', offset).string();
    });
  }

  private abbreviation(code: number): Abbreviation {
    const cursor = this.unreadAbbreviations;
    for (;;) {
      const known = this.abbreviations.get(code);
      if (known) return known;
      const next = cursor.uleb();
      if (next === 0) {
        cursor.offset = cursor.end;
        throw new DamagedDwarf(`unknown abbreviation ${code}`);
      }
      this.abbreviations.set(next, readAbbreviation(cursor));
    }
  }
}

export function numberOf(entry: Entry, attribute: number): number | undefined {
  const raw = entry.attributes.get(attribute)?.raw;
  return typeof raw === 'number' ? raw : undefined;
}

function readAbbreviation(cursor: Cursor): Abbreviation {
  const tag = cursor.uleb();
  const hasChildren = cursor.u8() !== 0;
  const attributes = [];
  for (;;) {
    const name = cursor.uleb();
    const form = cursor.uleb();
    if (name === 0 && form === 0) return { tag, hasChildren, attributes };
    attributes.push({ name, form, constant: form === Form.implicit_const ? cursor.sleb() : undefined });
  }
}

function readHeader(cursor: Cursor, offset: number, offsetSize: 4 | 8): UnitHeader | undefined {
  const version = cursor.unsigned(2);
  if (version < 2 || version > 5) return undefined;
  const type = version === 5 ? cursor.u8() : UnitType.compile;
  if (type !== UnitType.compile && type !== UnitType.partial) return undefined;
  let addressSize = version === 5 ? cursor.u8() : undefined;
  const abbreviationOffset = cursor.unsigned(offsetSize);
  addressSize ??= cursor.u8();
  return { version, offsetSize, addressSize, abbreviationOffset, offset, end: cursor.end, firstEntry: cursor.offset };
}

/** Reads the units' headers and nothing more. */
export function readUnits(sections: Sections): Unit[] {
  const units: Unit[] = [];
  const cursor = sections.cursor('info');
  unlessDamaged(() => {
    while (!cursor.atEnd) {
      const { offset } = cursor;
      const { contents, offsetSize } = cursor.lengthPrefixed();
      const header = unlessDamaged(() => readHeader(contents, offset, offsetSize));
      if (header) units.push(new Unit(sections, header));
    }
  });
  return units;
}
