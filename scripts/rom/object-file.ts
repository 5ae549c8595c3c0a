// Reads a relocatable ELF file.
import { stringAt, viewOf } from '../../emulator/firmware/bytes';

export interface Section {
  /** With its file, for messages. */
  readonly name: string;
  readonly kind: 'code' | 'literals' | 'constants' | 'variables';
  readonly data: Uint8Array;
  readonly alignment: number;
  readonly relocations: Relocation[];
  readonly symbols: ObjectSymbol[];
}

export interface ObjectSymbol {
  readonly name: string;
  /** Absent where the symbol is absolute or defined in another file. */
  readonly section?: Section;
  readonly value: number;
  readonly size: number;
  readonly isGlobal: boolean;
  readonly isUndefined: boolean;
}

export interface Relocation {
  readonly offset: number;
  /** Otherwise it is the operand of an L32R, a call or a jump. */
  readonly isWord: boolean;
  readonly symbol: ObjectSymbol;
  readonly addend: number;
}

const [SHT_SYMTAB, SHT_RELA, SHT_NOBITS] = [2, 4, 8];
const [SHF_WRITE, SHF_ALLOC, SHF_EXECINSTR] = [1, 2, 4];
const R_XTENSA_32 = 1;

function kindOf(name: string, flags: number): Section['kind'] {
  if (flags & SHF_EXECINSTR) return /^\.literal|\.literal$/.test(name) ? 'literals' : 'code';
  return flags & SHF_WRITE ? 'variables' : 'constants';
}

/** The sections that take up memory. */
export function readObjectFile(bytes: Uint8Array, path: string): Section[] {
  const view = viewOf(bytes);
  const word = (offset: number): number => view.getUint32(offset, true);
  const headers = Array.from({ length: view.getUint16(48, true) }, (_, index) => {
    const field = (number: number): number => word(word(32) + index * 40 + number * 4);
    const [name, type, flags, offset, size, link, info, alignment] = [0, 1, 2, 4, 5, 6, 7, 8].map(field);
    return { name, type, flags, offset, size, link, info, alignment };
  });
  type Header = (typeof headers)[number];
  const rows = ({ offset, size }: Header, rowSize: number): number[] =>
    Array.from({ length: size / rowSize }, (_, index) => offset + index * rowSize);

  const sections = headers.map(({ name: nameOffset, type, flags, offset, size, alignment }): Section | undefined => {
    if (!(flags & SHF_ALLOC)) return undefined;
    const name = stringAt(bytes, headers[view.getUint16(50, true)].offset + nameOffset);
    const data = type === SHT_NOBITS ? new Uint8Array(size) : bytes.slice(offset, offset + size);
    return { name: `${path}(${name})`, kind: kindOf(name, flags), data, alignment, relocations: [], symbols: [] };
  });

  const table = headers.find(({ type }) => type === SHT_SYMTAB)!;
  const symbols = rows(table, 16).map((row): ObjectSymbol => {
    const index = view.getUint16(row + 14, true);
    const name = stringAt(bytes, headers[table.link].offset + word(row));
    const [value, size, isGlobal] = [word(row + 4), word(row + 8), bytes[row + 12] >> 4 !== 0];
    const symbol = { name, section: sections[index], value, size, isGlobal, isUndefined: index === 0 };
    if (name && !name.startsWith('.L')) symbol.section?.symbols.push(symbol);
    return symbol;
  });

  for (const header of headers.filter(({ type }) => type === SHT_RELA)) {
    for (const row of rows(header, 12)) {
      const [isWord, symbol] = [bytes[row + 4] === R_XTENSA_32, symbols[word(row + 4) >>> 8]];
      sections[header.info]?.relocations.push({ offset: word(row), isWord, symbol, addend: word(row + 8) | 0 });
    }
  }
  return sections.filter((section) => section !== undefined);
}
