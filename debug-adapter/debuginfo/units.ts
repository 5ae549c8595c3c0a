import { Abbreviations } from './abbreviations';
import { Attribute, Language } from './constants';
import { Cursor, unlessDamaged } from './cursor';
import { Entry } from './entry';
import { Form, type Encoding, type FormValue } from './forms';
import { lastPassing } from './search';
import type { Sections } from './sections';

const UnitType = { compile: 1, type: 2, partial: 3 } as const;

interface UnitHeader extends Encoding {
  readonly section: 'info' | 'types';
  readonly offset: number;
  readonly end: number;
  readonly firstEntry: number;
  readonly abbreviationOffset: number;
  /** Of a unit that holds one type. */
  readonly type?: { readonly signature: string; readonly offset: number };
}

/** A compilation unit. Entries, and the abbreviations that they need, are read when asked for. */
export class Unit {
  readonly abbreviations: Abbreviations;
  private readonly bytes: Uint8Array;
  private rootEntry?: Entry | null;
  private knownLanguage?: 'C' | 'C++' | 'Rust';

  constructor(
    readonly sections: Sections,
    readonly header: UnitHeader,
    readonly all: Units,
  ) {
    this.abbreviations = all.abbreviationsFor(header);
    this.bytes = sections.bytes(header.section);
  }

  /** Undefined if it is damaged. */
  get root(): Entry | undefined {
    if (this.rootEntry === undefined)
      this.rootEntry = unlessDamaged(() => Entry.read(this, this.cursor(this.header.firstEntry))) ?? null;
    return this.rootEntry ?? undefined;
  }

  get language(): 'C' | 'C++' | 'Rust' {
    if (this.knownLanguage) return this.knownLanguage;
    const code = this.root?.number(Attribute.language);
    const isCpp = Object.values(Language).some((each) => each === code);
    return (this.knownLanguage = code === Language.Rust ? 'Rust' : isCpp ? 'C++' : 'C');
  }

  cursor(offset: number): Cursor {
    return new Cursor(this.bytes, offset, this.header.end);
  }

  /** `offset` counts from the start of the section. Only the entries on the way down to it are read. */
  entryAt(offset: number): Entry | undefined {
    let entry = this.root;
    while (entry && entry.offset !== offset) entry = entry.childAround(offset);
    return entry;
  }

  /** Follows a value of any reference form. */
  referenced({ form, raw }: FormValue): Entry | undefined {
    if (form === Form.ref_sig8) return this.all.typeWithSignature(String(raw));
    if (typeof raw !== 'number') return undefined;
    if (form === Form.ref_addr) return this.all.entryAt(raw);
    return form >= Form.ref1 && form <= Form.ref_udata ? this.entryAt(this.header.offset + raw) : undefined;
  }

  /** Follows a value of any string form. Undefined where it leads nowhere. */
  string(value: FormValue | undefined): string | undefined {
    if (typeof value?.raw !== 'number' || !isIndex(value.form, Form.strx, Form.strx1))
      return this.sections.string(value);
    const { offsetSize } = this.header;
    const position = (this.root?.number(Attribute.str_offsets_base) ?? 2 * offsetSize) + value.raw * offsetSize;
    const raw = unlessDamaged(() => this.sections.cursor('str_offsets', position).unsigned(offsetSize));
    return raw === undefined ? undefined : this.sections.string({ form: Form.strp, raw });
  }

  /** Follows a value of any address form. */
  address(value: FormValue | undefined): number | undefined {
    if (typeof value?.raw !== 'number') return undefined;
    const { form, raw } = value;
    if (form === Form.addr) return raw;
    return isIndex(form, Form.addrx, Form.addrx1) ? unlessDamaged(() => this.indexedAddress(raw)) : undefined;
  }

  indexedAddress(index: number): number {
    const { addressSize, offsetSize } = this.header;
    const base = this.root?.number(Attribute.addr_base) ?? 2 * offsetSize;
    return this.sections.cursor('addr', base + index * addressSize).unsigned(addressSize);
  }
}

/** An index has one form of any length, and four of one to four bytes. */
const isIndex = (form: number, anyLength: number, oneByte: number): boolean =>
  form === anyLength || (form >= oneByte && form < oneByte + 4);

/** All the units of an ELF. Making it reads their headers and nothing more. */
export class Units {
  readonly list: readonly Unit[];
  private readonly ofInfo: readonly Unit[];
  private readonly tables = new Map<string, Abbreviations>();
  private readonly bySignature = new Map<string, Unit>();

  constructor(readonly sections: Sections) {
    this.ofInfo = this.read('info');
    this.list = [...this.ofInfo, ...this.read('types')];
    for (const unit of this.list) if (unit.header.type) this.bySignature.set(unit.header.type.signature, unit);
  }

  /** `offset` is in .debug_info. */
  entryAt(offset: number): Entry | undefined {
    return this.ofInfo[lastPassing(this.ofInfo, ({ header }) => header.offset <= offset)]?.entryAt(offset);
  }

  abbreviationsFor(header: UnitHeader): Abbreviations {
    const key = [header.abbreviationOffset, header.addressSize, header.offsetSize].join();
    const table = this.tables.get(key) ?? new Abbreviations(this.sections, header.abbreviationOffset, header);
    this.tables.set(key, table);
    return table;
  }

  typeWithSignature(signature: string): Entry | undefined {
    const unit = this.bySignature.get(signature);
    return unit?.header.type && unit.entryAt(unit.header.offset + unit.header.type.offset);
  }

  private read(section: UnitHeader['section']): Unit[] {
    const units: Unit[] = [];
    const cursor = this.sections.cursor(section);
    unlessDamaged(() => {
      while (!cursor.atEnd) {
        const { offset } = cursor;
        const { contents, offsetSize } = cursor.lengthPrefixed();
        const header = unlessDamaged(() => readHeader(contents, { section, offset, offsetSize }));
        if (header) units.push(new Unit(this.sections, header, this));
      }
    });
    return units;
  }
}

function readHeader(
  cursor: Cursor,
  start: Pick<UnitHeader, 'section' | 'offset' | 'offsetSize'>,
): UnitHeader | undefined {
  const version = cursor.unsigned(2);
  if (version < 2 || version > 5) return undefined;
  const kind = version === 5 ? cursor.u8() : start.section === 'types' ? UnitType.type : UnitType.compile;
  if (kind < UnitType.compile || kind > UnitType.partial) return undefined;
  let addressSize = version === 5 ? cursor.u8() : undefined;
  const abbreviationOffset = cursor.unsigned(start.offsetSize);
  addressSize ??= cursor.u8();
  if (addressSize !== 4 && addressSize !== 8) return undefined;
  const type =
    kind === UnitType.type
      ? { signature: String(cursor.bytes(8)), offset: cursor.unsigned(start.offsetSize) }
      : undefined;
  return { ...start, version, addressSize, abbreviationOffset, type, end: cursor.end, firstEntry: cursor.offset };
}
