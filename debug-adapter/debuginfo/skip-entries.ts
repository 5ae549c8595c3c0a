import type { Abbreviation, Abbreviations, DeclaredAttribute } from './abbreviations';
import { Attribute } from './constants';
import { DamagedDwarf, type Cursor } from './cursor';
import { Form, readForm } from './forms';
import type { UnitHeader } from './unit-header';

/** What decides the size of a unit's entries. */
interface UnitLayout {
  readonly header: UnitHeader;
  readonly abbreviations: Abbreviations;
}

export function skipAttribute(unit: UnitLayout, cursor: Cursor, { form, size }: DeclaredAttribute): void {
  if (size !== undefined) cursor.offset += size;
  else if (form === Form.string) cursor.skipString();
  else readForm(cursor, form, unit.header);
}

/** Returns where its sibling is, if it says. */
export function skipAttributes(unit: UnitLayout, cursor: Cursor, { attributes }: Abbreviation): number | undefined {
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
export function skipTree(unit: UnitLayout, cursor: Cursor, first: Abbreviation): void {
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
