// Sound files of any size, for the benchmark and for the tests of limits.
import { Attribute as A, Tag } from '../../debug-adapter/debuginfo/constants';
import { address, cString, DATA, debugSections, symbolSections, words, writeElf, type DebugEntry } from './write-elf';

export const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));

type Attributes = NonNullable<DebugEntry['attributes']>;

export const FLASH_CODE = 0x4008_0020;
const FUNCTION_SIZE = 32;

export const INT: DebugEntry = {
  tag: Tag.base_type,
  attributes: [
    [A.name, 'int'],
    [A.byte_size, 4],
    [A.encoding, 5],
  ],
};

/** An entry that has a type, and may have a name. */
export const typed = (tag: number, to: number, name?: string, ...more: Attributes): DebugEntry => ({
  tag,
  attributes: [[A.type, { to }], ...(name ? [[A.name, name] as [number, string]] : []), ...more],
});

export const global = (name: string, type: number) =>
  typed(Tag.variable, type, name, [A.location, [0x03, ...words(DATA)]]);

export const struct = (...children: DebugEntry[]): DebugEntry => ({
  tag: Tag.structure_type,
  attributes: [[A.byte_size, 4]],
  children,
});

export const unit = (children: DebugEntry[], ...attributes: Attributes): DebugEntry => ({
  tag: 0x11,
  attributes,
  children,
});

export const codeAt = (start: number, length: number): Attributes => [
  [A.low_pc, address(start)],
  [A.high_pc, length],
];

/** DWARF 2's line program for one file, with a row every four bytes. */
function lineProgram(file: string, start: number, size: number) {
  const header = [1, 1, 0, 4, 1, 0, ...cString(file), 0, 0, 0, 0];
  const program = [0, 5, 2, ...words(start), ...times(size / 4, () => 1 + 4 * 4 + 1), 0, 1, 1];
  const body = [2, 0, ...words(header.length), ...header, ...program];
  return [...words(body.length), ...body];
}

/** Units of 20 functions and 10 variables, with lines, a symbol table, and a section for each unit's code. */
export function programOf(unitCount: number) {
  const [count, size] = [20, 20 * FUNCTION_SIZE];
  const [names, lines, symbols]: [number[], number[], number[][]] = [[], [], []];
  const units = times(unitCount, (number) => {
    const [start, lineOffset] = [FLASH_CODE + number * size, lines.length];
    lines.push(...lineProgram(`file${number}.c`, start, size));
    const functions = times(count, (index): DebugEntry => {
      const [name, at] = [`function_${number}_${index}`, start + index * FUNCTION_SIZE];
      symbols.push([names.length, at, FUNCTION_SIZE]);
      names.push(...cString(name));
      const local = typed(Tag.variable, 1, 'local', [A.location, [0x52]]);
      return { tag: Tag.subprogram, attributes: [[A.name, name], ...codeAt(at, FUNCTION_SIZE)], children: [local] };
    });
    const record = struct(...times(4, (index) => typed(Tag.member, 1, `member${index}`)));
    const variables = times(10, (index) => global(`variable_${number}_${index}`, 1 + (index % 2)));
    return unit([INT, record, ...variables, ...functions], ...codeAt(start, size), [A.stmt_list, lineOffset]);
  });
  const text = times(unitCount, (number) => ({
    name: `.text.${number}`,
    flags: 6,
    address: FLASH_CODE + number * size,
    data: Buffer.alloc(size, '3df0', 'hex'),
  }));
  const bytes = writeElf([
    ...symbolSections(names, symbols),
    ...text,
    ...debugSections(units),
    { name: '.debug_line', data: lines },
  ]);
  bytes.set(words(FLASH_CODE), 24);
  return bytes;
}
