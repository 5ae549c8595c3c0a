import { LIMITS } from '../../emulator/core/limits';
import type { Abbreviation, DeclaredAttribute } from './abbreviations';
import { Attribute } from './constants';
import { DamagedDwarf, unlessDamaged, type Cursor } from './cursor';
import { Form, readForm, type FormValue } from './forms';
import { fromBytes } from './numbers';
import { lastPassing } from './search';
import type { Unit } from './units';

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
  ) {
    this.tag = abbreviation.tag;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** Leaves the cursor on its attributes. Undefined at the end of a list of children. */
  static read(unit: Unit, cursor: Cursor, parent?: Entry): Entry | undefined {
    const { offset } = cursor;
    const code = cursor.uleb();
    return code === 0 ? undefined : new Entry(unit, offset, unit.abbreviations.get(code), cursor.offset, parent);
  }

  get children(): readonly Entry[] {
    if (!this.abbreviation.hasChildren || this.depth > LIMITS.debugNesting) return NONE;
    if (this.knownChildren) return this.knownChildren;
    const children: Entry[] = (this.knownChildren = []);
    const { unit } = this;
    const cursor = unit.cursor(this.attributesOffset);
    unlessDamaged(() => {
      skipAttributes(unit, cursor, this.abbreviation);
      for (let child; (child = Entry.read(unit, cursor, this));) {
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

function skipAttribute(unit: Unit, cursor: Cursor, { form, size }: DeclaredAttribute): void {
  if (size !== undefined) cursor.offset += size;
  else if (form === Form.string) cursor.skipString();
  else readForm(cursor, form, unit.header);
}

/** Returns where its sibling is, if it says. */
function skipAttributes(unit: Unit, cursor: Cursor, { attributes }: Abbreviation): number | undefined {
  let sibling: number | undefined;
  for (const declared of attributes) {
    if (declared.name === Attribute.sibling && declared.form === Form.ref4)
      sibling = unit.header.offset + cursor.unsigned(4);
    else skipAttribute(unit, cursor, declared);
  }
  if (cursor.offset > cursor.end) throw new DamagedDwarf('cut short');
  return sibling !== undefined && sibling > cursor.offset && sibling < cursor.end ? sibling : undefined;
}

/** From an entry's attributes to past its last descendant. */
function skipTree(unit: Unit, cursor: Cursor, first: Abbreviation): void {
  for (let abbreviation = first, depth = 0; ;) {
    const sibling = skipAttributes(unit, cursor, abbreviation);
    if (abbreviation.hasChildren) {
      if (sibling === undefined) depth++;
      else cursor.offset = sibling;
    }
    let code = 0;
    while (depth > 0 && (code = cursor.uleb()) === 0) depth--;
    if (depth === 0) return;
    abbreviation = unit.abbreviations.get(code);
  }
}
