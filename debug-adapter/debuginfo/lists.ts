import { Attribute } from './constants';
import { DamagedDwarf, unlessDamaged, type Cursor } from './cursor';
import type { Entry, Unit } from './entry';
import { Form, type FormValue } from './forms';
import { oncePer } from './memo';
import { fromBytes } from './numbers';

export interface AddressRange {
  readonly address: number;
  /** The first address past it. */
  readonly end: number;
}

interface Item extends AddressRange {
  /** A location expression. Range lists have none. */
  readonly expression?: Uint8Array;
  readonly isDefault?: boolean;
}

// prettier-ignore
const RANGE_KINDS = [
  'end_of_list', 'base_addressx', 'startx_endx', 'startx_length', 'offset_pair', 'base_address', 'start_end',
  'start_length',
] as const;
// prettier-ignore
const LOCATION_KINDS = [
  'end_of_list', 'base_addressx', 'startx_endx', 'startx_length', 'offset_pair', 'default_location', 'base_address',
  'start_end', 'start_length', 'GNU_view_pair',
] as const;

/** In bytes, in DWARF 5. */
const SHORTEST_RANGE = 3;

export const covers = (ranges: readonly AddressRange[], address: number): boolean =>
  ranges.some((range) => address >= range.address && address < range.end);

/** The code of a unit, function or block. After damage, the part that came before it. */
export const codeOf = oncePer((entry: Entry): readonly AddressRange[] => {
  const ranges: AddressRange[] = [];
  const list = entry.value(Attribute.ranges);
  const address = list ? undefined : entry.address(Attribute.low_pc);
  if (list) {
    unlessDamaged(() => {
      const { sections, header } = entry.unit;
      for (const range of itemsOf(entry.unit, list, false)) {
        if (header.version < 5) sections.spend('ranges', 2 * header.addressSize);
        else sections.spend('rnglists', SHORTEST_RANGE);
        ranges.push(range);
      }
    });
  } else if (address !== undefined) {
    const end = entry.address(Attribute.high_pc) ?? address + Number(entry.bigint(Attribute.high_pc) ?? 0);
    ranges.push({ address, end });
  }
  return ranges.filter((range) => range.end > range.address);
});

/** The location expression that an attribute gives for code at `address`. It throws if the list is damaged. */
export function expressionAt(entry: Entry, attribute: number, address: number | undefined): Uint8Array | undefined {
  const value = entry.value(attribute);
  if (!value) return undefined;
  if (isExpression(value)) return value.raw;
  let fallback: Uint8Array | undefined;
  for (const item of itemsOf(entry.unit, value, true)) {
    if (item.isDefault) fallback = item.expression;
    else if (address !== undefined && covers([item], address)) return item.expression;
  }
  return fallback;
}

export const isExpression = (value: FormValue | undefined): value is FormValue & { raw: Uint8Array } =>
  value?.raw instanceof Uint8Array && value.form !== Form.data8 && value.form !== Form.data16;

function itemsOf(unit: Unit, { form, raw }: FormValue, hasExpressions: boolean): Iterable<Item> {
  const { sections, header, root } = unit;
  let offset = Number(raw instanceof Uint8Array ? fromBytes(raw.subarray(0, 8)) : raw);
  if (!(offset >= 0)) throw new DamagedDwarf('list offset');
  const base = root?.address(Attribute.low_pc) ?? 0;
  if (header.version < 5)
    return oldItems(sections.cursor(hasExpressions ? 'loc' : 'ranges', offset), unit, base, hasExpressions);
  const section = hasExpressions ? 'loclists' : 'rnglists';
  if (form === Form.loclistx || form === Form.rnglistx) {
    const table = root?.number(hasExpressions ? Attribute.loclists_base : Attribute.rnglists_base) ?? 0;
    offset = table + sections.cursor(section, table + offset * header.offsetSize).unsigned(header.offsetSize);
  }
  return newItems(sections.cursor(section, offset), unit, base, hasExpressions);
}

/** DWARF 2 to 4. */
function* oldItems(cursor: Cursor, unit: Unit, base: number, hasExpressions: boolean): Generator<Item> {
  const { addressSize } = unit.header;
  for (;;) {
    const start = cursor.unsigned(addressSize);
    const end = cursor.unsigned(addressSize);
    if (start === 0 && end === 0) return;
    if (start === 256 ** addressSize - 1) base = end;
    else {
      const expression = hasExpressions ? cursor.bytes(cursor.unsigned(2)) : undefined;
      yield { address: base + start, end: base + end, expression };
    }
  }
}

function* newItems(cursor: Cursor, unit: Unit, base: number, hasExpressions: boolean): Generator<Item> {
  const direct = (): number => cursor.unsigned(unit.header.addressSize);
  const indexed = (): number => unit.indexedAddress(cursor.uleb());
  const offset = (): number => base + cursor.uleb();
  const item = (address: number, end = address + cursor.uleb()): Item => ({
    address,
    end,
    expression: hasExpressions ? cursor.bytes(cursor.uleb()) : undefined,
  });
  for (;;) {
    const kind = (hasExpressions ? LOCATION_KINDS : RANGE_KINDS).at(cursor.u8());
    if (kind === 'end_of_list') return;
    if (kind === 'base_addressx') base = indexed();
    else if (kind === 'base_address') base = direct();
    else if (kind === 'startx_endx') yield item(indexed(), indexed());
    else if (kind === 'startx_length') yield item(indexed());
    else if (kind === 'offset_pair') yield item(offset(), offset());
    else if (kind === 'start_end') yield item(direct(), direct());
    else if (kind === 'start_length') yield item(direct());
    else if (kind === 'default_location') yield { ...item(0, 0), isDefault: true };
    else if (kind === 'GNU_view_pair') void [cursor.uleb(), cursor.uleb()];
    else throw new DamagedDwarf('list entry');
  }
}
