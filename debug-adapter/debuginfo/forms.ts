import { DamagedDwarf, type Cursor } from './cursor';

/** What the sizes of values depend on. */
export interface Encoding {
  readonly version: number;
  readonly offsetSize: 4 | 8;
  readonly addressSize: number;
}

/** A value as it is stored. Offsets and indexes are not followed until somebody asks. */
export interface FormValue {
  readonly form: number;
  readonly raw: number | bigint | string | Uint8Array;
}

// prettier-ignore
export const Form = {
  addr: 0x01, block2: 0x03, block4: 0x04, data2: 0x05, data4: 0x06, data8: 0x07, string: 0x08, block: 0x09,
  block1: 0x0a, data1: 0x0b, flag: 0x0c, sdata: 0x0d, strp: 0x0e, udata: 0x0f, ref_addr: 0x10, ref1: 0x11, ref2: 0x12,
  ref4: 0x13, ref8: 0x14, ref_udata: 0x15, indirect: 0x16, sec_offset: 0x17, exprloc: 0x18, flag_present: 0x19,
  strx: 0x1a, addrx: 0x1b, ref_sup4: 0x1c, strp_sup: 0x1d, data16: 0x1e, line_strp: 0x1f, ref_sig8: 0x20,
  implicit_const: 0x21, loclistx: 0x22, rnglistx: 0x23, ref_sup8: 0x24, strx1: 0x25, strx2: 0x26, strx3: 0x27,
  strx4: 0x28, addrx1: 0x29, addrx2: 0x2a, addrx3: 0x2b, addrx4: 0x2c,
} as const;

type Reader = (cursor: Cursor, encoding: Encoding) => FormValue['raw'];

const READER_GROUPS: readonly (readonly [Reader, ...(keyof typeof Form)[]])[] = [
  [(cursor) => cursor.u8(), 'data1', 'flag', 'ref1', 'strx1', 'addrx1'],
  [(cursor) => cursor.unsigned(2), 'data2', 'ref2', 'strx2', 'addrx2'],
  [(cursor) => cursor.unsigned(3), 'strx3', 'addrx3'],
  [(cursor) => cursor.unsigned(4), 'data4', 'ref4', 'ref_sup4', 'strx4', 'addrx4'],
  [(cursor) => cursor.unsigned(8), 'ref8', 'ref_sup8'],
  // A double cannot hold these.
  [(cursor) => cursor.bytes(8), 'data8', 'ref_sig8'],
  [(cursor) => cursor.bytes(16), 'data16'],
  [(cursor) => cursor.uleb(), 'ref_udata', 'strx', 'addrx', 'loclistx', 'rnglistx'],
  [(cursor) => cursor.exactLeb(false), 'udata'],
  [(cursor) => cursor.exactLeb(true), 'sdata'],
  [(cursor) => cursor.string(), 'string'],
  [() => 1, 'flag_present'],
  [(cursor) => cursor.bytes(cursor.u8()), 'block1'],
  [(cursor) => cursor.bytes(cursor.unsigned(2)), 'block2'],
  [(cursor) => cursor.bytes(cursor.unsigned(4)), 'block4'],
  [(cursor) => cursor.bytes(cursor.uleb()), 'block', 'exprloc'],
  [(cursor, { addressSize }) => cursor.unsigned(addressSize), 'addr'],
  [(cursor, { offsetSize }) => cursor.unsigned(offsetSize), 'strp', 'line_strp', 'strp_sup', 'sec_offset'],
  [
    (cursor, { version, addressSize, offsetSize }) => cursor.unsigned(version < 3 ? addressSize : offsetSize),
    'ref_addr',
  ],
];

const READERS: (Reader | undefined)[] = [];
for (const [reader, ...names] of READER_GROUPS) for (const name of names) READERS[Form[name]] = reader;

const FIXED_SIZES = new Map<number, number>([
  [Form.flag_present, 0],
  [Form.implicit_const, 0],
  ...[Form.data1, Form.flag, Form.ref1, Form.strx1, Form.addrx1].map((form) => [form, 1] as const),
  ...[Form.data2, Form.ref2, Form.strx2, Form.addrx2].map((form) => [form, 2] as const),
  ...[Form.data4, Form.ref4].map((form) => [form, 4] as const),
]);

/** The size of the common forms that can be stepped over without being read. */
export function fixedSizeOf(form: number, { addressSize, offsetSize }: Encoding): number | undefined {
  if (form === Form.addr) return addressSize;
  return form === Form.strp || form === Form.sec_offset ? offsetSize : FIXED_SIZES.get(form);
}

/** Reads one value of any form of DWARF 2 to 5, except `implicit_const`, which lives in its abbreviation. */
export function readForm(cursor: Cursor, declaredForm: number, encoding: Encoding): FormValue {
  const form = declaredForm === Form.indirect ? cursor.uleb() : declaredForm;
  const reader = READERS[form];
  if (!reader) throw new DamagedDwarf(`unknown form ${form}`);
  return { form, raw: reader(cursor, encoding) };
}
