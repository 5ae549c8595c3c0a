import { InputError } from '../core/errors';
import { startsWith, viewOf, type Segment } from './bytes';
import { cutShort, damaged, otherChip } from './problems';
import { StringTable } from './shared-tables';

export interface ElfSection extends Segment {
  readonly name: string;
  readonly type: number;
  /** It takes up memory when the program runs. */
  readonly allocated: boolean;
  readonly executable: boolean;
  readonly compressed: boolean;
  /** Its size in memory. `data` is empty for .bss. */
  readonly size: number;
  readonly link: number;
}

export interface ElfSymbol {
  readonly name: string;
  readonly address: number;
  readonly size: number;
  readonly kind: 'function' | 'object' | 'other';
  /** Set by a linker script, as the ROM's entry points are. */
  readonly absolute: boolean;
}

const MAGIC = [0x7f, 0x45, 0x4c, 0x46];
const HEADER_SIZE = 52;
const SECTION_HEADER_SIZE = 40;
const PROGRAM_HEADER_SIZE = 32;
const SYMBOL_SIZE = 16;

const ET_EXEC = 2;
const EM_XTENSA = 94;
const PT_LOAD = 1;
const SHT_SYMTAB = 2;
const SHT_NOTE = 7;
const SHT_NOBITS = 8;
const SHF_ALLOC = 2;
const SHF_EXECINSTR = 4;
const SHF_COMPRESSED = 0x800;
const SHN_UNDEF = 0;
const SHN_ABS = 0xfff1;
const SYMBOL_KINDS = ['other', 'object', 'function'] as const;

const OTHER_MACHINES: Readonly<Record<number, string>> = {
  3: 'x86',
  40: 'Arm',
  62: 'x86-64',
  83: 'AVR',
  183: 'Arm64',
  243: 'RISC-V (such as the ESP32-C3)',
};

export const isElf = (bytes: Uint8Array): boolean => startsWith(bytes, MAGIC);

/** A linked 32-bit Xtensa ELF file. Sections are views of the file's bytes, and symbols are read on first use. */
export class Elf {
  readonly entry: number;
  readonly sections: readonly ElfSection[];
  private readonly view: DataView;
  private symbolTable?: readonly ElfSymbol[];

  constructor(readonly bytes: Uint8Array) {
    if (!isElf(bytes)) throw new InputError('is not an ELF file. Choose the .elf file that the linker wrote.');
    if (bytes.length < HEADER_SIZE) throw cutShort('the ELF header');
    const view = (this.view = viewOf(bytes));
    const isLittleEndian = bytes[5] === 1;
    const machine = view.getUint16(18, isLittleEndian);
    if (machine !== EM_XTENSA || bytes[4] !== 1 || !isLittleEndian) {
      throw otherChip(`${OTHER_MACHINES[machine] ?? `ELF machine ${machine}`}, which is not little-endian Xtensa`);
    }
    if (view.getUint16(16, true) !== ET_EXEC) {
      throw new InputError(
        'is an object file or library, not a linked program. Choose the .elf file that the linker wrote.',
      );
    }
    this.entry = this.word(24);
    this.sections = this.readSections();
  }

  section(name: string): ElfSection | undefined {
    return this.sections.find((section) => section.name === name);
  }

  get symbols(): readonly ElfSymbol[] {
    return (this.symbolTable ??= this.readSymbols());
  }

  symbol(name: string): ElfSymbol | undefined {
    return this.symbols.find((symbol) => symbol.name === name);
  }

  /** What a loader puts in memory. Like esptool, it goes by sections where the file has them. */
  get loadable(): readonly Segment[] {
    const parts =
      this.sections.length > 0
        ? this.sections.filter(({ allocated, type, data }) => allocated && type !== SHT_NOTE && data.length > 0)
        : this.readSegments();
    if (parts.reduce((size, { data }) => size + data.length, 0) > this.bytes.length)
      throw damaged('its sections overlap');
    return parts;
  }

  private readSegments(): Segment[] {
    return this.table(this.word(28), this.view.getUint16(44, true), PROGRAM_HEADER_SIZE, 'its program headers')
      .filter((header) => this.word(header) === PT_LOAD && this.word(header + 16) > 0)
      .map((header) => ({
        address: this.word(header + 8),
        data: this.slice(this.word(header + 4), this.word(header + 16), 'a segment'),
      }));
  }

  private word(offset: number): number {
    return this.view.getUint32(offset, true);
  }

  private slice(offset: number, size: number, what: string): Uint8Array {
    if (size > 0 && offset + size > this.bytes.length) throw cutShort(what);
    return this.bytes.subarray(offset, offset + size);
  }

  /** The offsets of a table's entries. */
  private table(offset: number, count: number, entrySize: number, what: string): number[] {
    this.slice(offset, count * entrySize, what);
    return Array.from({ length: count }, (_, index) => offset + index * entrySize);
  }

  private readSections(): ElfSection[] {
    const headers = this.table(
      this.word(32),
      this.view.getUint16(48, true),
      SECTION_HEADER_SIZE,
      'its section table, or before it',
    );
    if (headers.length === 0) return [];
    const dataOf = (header: number): Uint8Array =>
      this.slice(
        this.word(header + 16),
        this.word(header + 4) === SHT_NOBITS ? 0 : this.word(header + 20),
        'a section',
      );
    const namesHeader = headers.at(this.view.getUint16(50, true));
    if (namesHeader === undefined) throw damaged('its section names are missing');
    const names = new StringTable(dataOf(namesHeader));
    return headers.map((header) => {
      const flags = this.word(header + 8);
      return {
        name: names.at(this.word(header)) ?? '',
        type: this.word(header + 4),
        allocated: (flags & SHF_ALLOC) !== 0,
        executable: (flags & SHF_EXECINSTR) !== 0,
        compressed: (flags & SHF_COMPRESSED) !== 0,
        address: this.word(header + 12),
        size: this.word(header + 20),
        link: this.word(header + 24),
        data: dataOf(header),
      };
    });
  }

  private readSymbols(): ElfSymbol[] {
    const table = this.sections.find(({ type }) => type === SHT_SYMTAB);
    const names = table && this.sections.at(table.link);
    if (!table || !names) return [];
    const [view, strings] = [viewOf(table.data), new StringTable(names.data)];
    const symbols: ElfSymbol[] = [];
    for (let entry = 0; entry + SYMBOL_SIZE <= table.data.length; entry += SYMBOL_SIZE) {
      const kind = SYMBOL_KINDS.at(table.data[entry + 12] & 0xf);
      const section = view.getUint16(entry + 14, true);
      if (!kind || section === SHN_UNDEF) continue;
      symbols.push({
        name: strings.at(view.getUint32(entry, true)) ?? '',
        address: view.getUint32(entry + 4, true),
        size: view.getUint32(entry + 8, true),
        kind,
        absolute: section === SHN_ABS,
      });
    }
    return symbols;
  }
}
