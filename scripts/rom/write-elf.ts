// Writes the linked ROM as an ELF file with symbols.
import { contains, RESET_VECTOR, ROM, ROM_DATA, sizeOf } from '../../emulator/chip/memory-map';
import { alignUp, wordBytes } from '../../emulator/firmware/bytes';
import { ROM_VARIABLES } from '../../emulator/rom/layout';

export interface LinkedSymbol {
  readonly name: string;
  readonly address: number;
  readonly size: number;
  readonly isCode: boolean;
}

export interface LinkedRom {
  readonly image: Uint8Array;
  /** ROM_VARIABLES, as the reset code leaves them. */
  readonly variables: Uint8Array;
  /** An entry comes before a body of the same name. */
  readonly symbols: readonly LinkedSymbol[];
  readonly freeBytes: number;
  readonly largestGap: number;
}

export const HASH_SECTION = '.source_hash';

const [PROGBITS, SYMTAB, STRTAB, NOBITS] = [1, 2, 3, 8];
const [WRITE, ALLOC, EXECUTE] = [1, 2, 4];
const [GLOBAL_OBJECT, GLOBAL_FUNCTION] = [0x11, 0x12];
const [HEADER_SIZE, SECTION_HEADER_SIZE, SYMBOL_SIZE] = [52, 40, 16];
const [ET_EXEC, EM_XTENSA] = [2, 94];

const halves = (low: number, high: number): number => low | (high << 16);

export function writeElf({ image, variables, symbols }: LinkedRom, sourceHash: string): Uint8Array {
  let strings = '\0';
  const intern = (text: string): number => (strings += `${text}\0`).length - text.length - 1;
  const places = [ROM, ROM_DATA, ROM_VARIABLES];
  const table = symbols.flatMap(({ name, address, size, isCode }) => {
    const section = places.findIndex((range) => contains(range, address)) + 1 || places.length;
    return [intern(name), address, size, halves(isCode ? GLOBAL_FUNCTION : GLOBAL_OBJECT, section)];
  });
  const names = ['.text', '.rodata', '.data', HASH_SECTION, '.symtab', '.strtab'].map(intern);
  const none = new Uint8Array();
  const sections = [
    { type: PROGBITS, flags: ALLOC | EXECUTE, address: ROM.start, data: image },
    // The bytes are those of .text's upper half.
    { type: NOBITS, flags: ALLOC, address: ROM_DATA.start, data: none, size: sizeOf(ROM_DATA) },
    { type: PROGBITS, flags: WRITE, address: ROM_VARIABLES.start, data: variables },
    { type: PROGBITS, data: Buffer.from(sourceHash) },
    { type: SYMTAB, data: wordBytes([0, 0, 0, 0, ...table]), link: names.length, info: 1, rowSize: SYMBOL_SIZE },
    { type: STRTAB, data: Buffer.from(strings.padEnd(alignUp(strings.length, 4), '\0')) },
  ];
  let offset = HEADER_SIZE;
  const headers = sections.flatMap(
    ({ type, flags = 0, address = 0, data, size, link = 0, info = 0, rowSize = 0 }, index) => {
      offset += data.length;
      return [names[index], type, flags, address, offset - data.length, size ?? data.length, link, info, 4, rowSize];
    },
  );
  const header = [
    ...[0x464c457f, 0x010101, 0, 0, halves(ET_EXEC, EM_XTENSA), 1, RESET_VECTOR, 0, offset, 0],
    ...[HEADER_SIZE, halves(0, SECTION_HEADER_SIZE), halves(sections.length + 1, sections.length)],
  ];
  const parts = [
    wordBytes(header),
    ...sections.map(({ data }) => data),
    new Uint8Array(SECTION_HEADER_SIZE),
    wordBytes(headers),
  ];
  return new Uint8Array(Buffer.concat(parts));
}
