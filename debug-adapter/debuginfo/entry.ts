import { LIMITS } from '../../emulator/core/limits';
import type { Abbreviation, Abbreviations } from './abbreviations';
import { Attribute, Language } from './constants';
import { Cursor, unlessDamaged } from './cursor';
import { Form, readForm, type FormValue } from './forms';
import { fromBytes } from './numbers';
import { lastPassing } from './search';
import type { Sections } from './sections';
import { skipAttribute, skipAttributes, skipTree } from './skip-entries';
import type { UnitHeader } from './unit-header';

/** Far beyond real programs. Damage may go round in circles. */
const MAX_ORIGINS = 8;
const NONE: readonly Entry[] = [];

/**
 * A debugging information entry. Its attributes and children are read when asked for, and there is one object for
 * each. Nothing here throws: what is damaged is absent.
 */
export class Entry {
  readonly tag: number;
  private readonly depth: number;
  private knownChildren?: readonly Entry[];

  private constructor(
    readonly unit: Unit,
    readonly offset: number,
    private readonly abbreviation: Abbreviation,
    private readonly attributesOffset: number,
    readonly parent: Entry | undefined,
    /** What its descendants must lie before. */
    private readonly end: number,
  ) {
    this.tag = abbreviation.tag;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** Leaves the cursor on its attributes. Undefined at the end of a list of children. */
  static read(unit: Unit, cursor: Cursor, parent?: Entry, end = cursor.end): Entry | undefined {
    const { offset } = cursor;
    const code = cursor.uleb();
    return code === 0 ? undefined : new Entry(unit, offset, unit.abbreviations.get(code), cursor.offset, parent, end);
  }

  get children(): readonly Entry[] {
    if (!this.abbreviation.hasChildren || this.depth > LIMITS.debugNesting) return NONE;
    if (this.knownChildren) return this.knownChildren;
    const children: Entry[] = (this.knownChildren = []);
    const { unit } = this;
    const cursor = unit.cursor(this.attributesOffset);
    unlessDamaged(() => {
      // Past a damaged pointer to the sibling, entries would be read under two parents, and so on at each level.
      const end = Math.min(this.end, skipAttributes(unit, cursor, this.abbreviation) ?? Infinity);
      for (let child; cursor.offset < end && (child = Entry.read(unit, cursor, this, end));) {
        children.push(child);
        skipTree(unit, cursor, child.abbreviation);
      }
    });
    return children;
  }

  /** The child that is at `offset`, or under which it may be. */
  childAround(offset: number): Entry | undefined {
    const { children } = this;
    return children[lastPassing(children, (child) => child.offset <= offset)];
  }

  has(attribute: number): boolean {
    return this.abbreviation.attributes.some(({ name }) => name === attribute);
  }

  value(attribute: number): FormValue | undefined {
    if (!this.has(attribute)) return undefined;
    const { unit } = this;
    const cursor = unit.cursor(this.attributesOffset);
    return unlessDamaged(() => {
      for (const declared of this.abbreviation.attributes) {
        const { name, form, constant } = declared;
        if (name !== attribute) skipAttribute(unit, cursor, declared);
        else return constant === undefined ? readForm(cursor, form, unit.header) : { form, raw: constant };
      }
      return undefined;
    });
  }

  number(attribute: number): number | undefined {
    const raw = this.value(attribute)?.raw;
    return typeof raw === 'number' ? raw : typeof raw === 'bigint' ? Number(raw) : undefined;
  }

  /** Exact. A form of fixed size reads as unsigned. */
  bigint(attribute: number): bigint | undefined {
    const { form, raw } = this.value(attribute) ?? {};
    if (typeof raw === 'number' || typeof raw === 'bigint') return BigInt(raw);
    return raw instanceof Uint8Array && (form === Form.data8 || form === Form.data16) ? fromBytes(raw) : undefined;
  }

  string(attribute: number): string | undefined {
    return this.unit.string(this.value(attribute));
  }

  address(attribute: number): number | undefined {
    return this.unit.address(this.value(attribute));
  }

  reference(attribute: number): Entry | undefined {
    const value = this.value(attribute);
    return value && this.unit.referenced(value);
  }

  /** What it is a copy or the definition of. */
  get origin(): Entry | undefined {
    return this.reference(Attribute.abstract_origin) ?? this.reference(Attribute.specification);
  }

  /** The first of it and its origins that has the attribute. */
  holderOf(attribute: number, hops = MAX_ORIGINS): Entry | undefined {
    if (this.has(attribute)) return this;
    return hops > 0 ? this.origin?.holderOf(attribute, hops - 1) : undefined;
  }

  /** The last of its origins, which stands in the namespace or class to which it belongs. */
  declaration(hops = MAX_ORIGINS): Entry {
    return (hops > 0 ? this.origin?.declaration(hops - 1) : undefined) ?? this;
  }

  flag(attribute: number): boolean {
    return Boolean(this.holderOf(attribute)?.number(attribute));
  }

  get name(): string | undefined {
    return this.holderOf(Attribute.name)?.string(Attribute.name);
  }

  get linkageName(): string | undefined {
    const { linkage_name: standard, MIPS_linkage_name: old } = Attribute;
    return this.holderOf(standard)?.string(standard) ?? this.holderOf(old)?.string(old);
  }

  get type(): Entry | undefined {
    return this.holderOf(Attribute.type)?.reference(Attribute.type);
  }
}

/** The units of one ELF, whose entries can refer to each other's. */
export interface UnitSet {
  readonly list: readonly Unit[];
  entryAt(offset: number): Entry | undefined;
  abbreviationsFor(header: UnitHeader): Abbreviations;
  typeWithSignature(signature: string): Entry | undefined;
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
    readonly all: UnitSet,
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
