// Small writers, for files that no tool would make. Numbers are those of the ELF and DWARF 4 standards.

export const CODE = 0x4002_2000;
export const DATA = 0x3ffe_0000;

export const words = (...values: number[]) =>
  values.flatMap((value) => [0, 8, 16, 24].map((at) => (value >>> at) & 255));
export const cString = (text: string) => [...Buffer.from(text), 0];
export const uleb = (value: number): number[] =>
  value < 128 ? [value] : [(value % 128) | 128, ...uleb(Math.floor(value / 128))];

export interface Section {
  name: string;
  /** Sections that have the same object here overlap in the file. */
  data: ArrayLike<number>;
  type?: number;
  flags?: number;
  address?: number;
  link?: number;
}

/** 256 bytes of NOP.N. */
export const TEXT: Section = { name: '.text', data: Buffer.alloc(256, '3df0', 'hex'), flags: 6, address: CODE };

/** The first section given has the index 2. */
export function writeElf(given: readonly Section[]) {
  const names = [0];
  const sections = [{ name: '', data: [], type: 0 }, { name: '.shstrtab', data: names, type: 3 }, ...given];
  const nameOffsets = sections.map(({ name }) => names.push(...cString(name)) - cString(name).length);
  const offsets = new Map<ArrayLike<number>, number>();
  let end = 52;
  for (const { data } of sections) if (!offsets.has(data)) offsets.set(data, (end += data.length) - data.length);
  const bytes = new Uint8Array(end + 40 * sections.length);
  bytes.set(
    words(0x464c_457f, 0x010101, 0, 0, 0x5e_0002, 1, CODE, 0, end, 0, 52, 40 << 16, sections.length | (1 << 16)),
  );
  for (const [data, offset] of offsets) bytes.set(data, offset);
  sections.forEach(({ data, type = 1, flags = 0, address = 0, link = 0 }: Section, index) =>
    bytes.set(words(nameOffsets[index], type, flags, address, offsets.get(data)!, data.length, link), end + 40 * index),
  );
  return bytes;
}

/** To come first in a file. Each function is where its name starts, its address and its size. */
export const symbolSections = (names: ArrayLike<number>, functions: number[][]): Section[] => [
  { name: '.strtab', type: 3, data: names },
  { name: '.symtab', type: 2, link: 2, data: functions.flatMap((each) => words(...each, 0x4_0012)) },
];

/** A number is data, a list is an expression, and `to` is the index of an entry of the unit, in the order written. */
export type AttributeValue = number | string | number[] | { to: number } | { form: number; bytes: number[] };

export interface DebugEntry {
  tag: number;
  attributes?: [name: number, value: AttributeValue][];
  children?: DebugEntry[];
}

export const address = (value: number) => ({ form: 0x01, bytes: words(value) });

function encode(value: AttributeValue) {
  if (typeof value === 'number') return { form: 0x06, bytes: words(value) };
  if (typeof value === 'string') return { form: 0x08, bytes: cString(value) };
  if (Array.isArray(value)) return { form: 0x18, bytes: [...uleb(value.length), ...value] };
  return 'to' in value ? { form: 0x13, bytes: words(0) } : value;
}

/** A unit for each root. They share one table of abbreviations. */
export function debugSections(roots: readonly DebugEntry[]): Section[] {
  const codes = new Map<string, number>();
  const [abbreviations, info]: number[][] = [[], []];
  const append = (list: number[], bytes: number[]) => bytes.forEach((byte) => list.push(byte));
  for (const root of roots) {
    const start = info.length;
    const [offsets, references]: [number[], number[][]] = [[], []];
    append(info, [...words(0), 4, 0, ...words(0), 4]);
    for (const pending: (DebugEntry | 0)[] = [root]; pending.length > 0;) {
      const entry = pending.pop();
      if (!entry) {
        info.push(0);
        continue;
      }
      const { tag, attributes = [], children } = entry;
      const shape = [
        ...uleb(tag),
        children ? 1 : 0,
        ...attributes.flatMap(([name, value]) => [...uleb(name), encode(value).form]),
      ];
      if (!codes.has(shape.join()))
        append(abbreviations, [...uleb(codes.set(shape.join(), codes.size + 1).size), ...shape, 0, 0]);
      offsets.push(info.length - start);
      append(info, uleb(codes.get(shape.join())!));
      for (const [, value] of attributes) {
        if (typeof value === 'object' && 'to' in value) references.push([info.length, value.to]);
        append(info, encode(value).bytes);
      }
      for (const next of children ? [0 as const, ...children.toReversed()] : []) pending.push(next);
    }
    const patch = (at: number, value: number) => words(value).forEach((byte, index) => (info[at + index] = byte));
    for (const [at, to] of references) patch(at, offsets[to % offsets.length]);
    patch(start, info.length - start - 4);
  }
  return [
    { name: '.debug_info', data: info },
    { name: '.debug_abbrev', data: [...abbreviations, 0] },
  ];
}
