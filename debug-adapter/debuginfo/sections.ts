import { inflateSync } from 'node:zlib';
import type { Elf } from '../../emulator/firmware/elf';
import { Cursor } from './cursor';

export type SectionName = 'abbrev' | 'addr' | 'info' | 'line' | 'line_str' | 'str' | 'str_offsets';

const COMPRESSION_HEADER_SIZE = 12;
const MAX_INFLATED_SIZE = 1 << 30;
const EMPTY = new Uint8Array(0);

/** An ELF's DWARF sections, each inflated on first use. One that is missing or unreadable is empty. */
export class Sections {
  private readonly contents = new Map<SectionName, Uint8Array>();

  constructor(private readonly elf: Elf) {}

  cursor(name: SectionName, offset = 0, end?: number): Cursor {
    if (!this.contents.has(name)) this.contents.set(name, this.read(name));
    return new Cursor(this.contents.get(name) ?? EMPTY, offset, end);
  }

  private read(name: SectionName): Uint8Array {
    const section = this.elf.section(`.debug_${name}`);
    if (!section?.compressed) return section?.data ?? EMPTY;
    try {
      return inflateSync(section.data.subarray(COMPRESSION_HEADER_SIZE), { maxOutputLength: MAX_INFLATED_SIZE });
    } catch {
      return EMPTY;
    }
  }
}
