import { inflateSync } from 'node:zlib';
import { LIMITS } from '../../emulator/core/limits';
import type { Elf } from '../../emulator/firmware/elf';
import { Allowance, StringTable } from '../../emulator/firmware/shared-tables';
import { Cursor, DamagedDwarf } from './cursor';
import { Form, type FormValue } from './forms';
import { oncePer } from './memo';

// prettier-ignore
type SectionName =
  | 'abbrev' | 'addr' | 'info' | 'line' | 'line_str' | 'loc' | 'loclists' | 'ranges' | 'rnglists' | 'str'
  | 'str_offsets' | 'types';

const COMPRESSION_HEADER_SIZE = 12;
const EMPTY = new Uint8Array(0);

/** An ELF's DWARF sections, each inflated on first use. One that is missing or unreadable is empty. */
export class Sections {
  private readonly contents = new Map<SectionName, Uint8Array>();
  private readonly stringsOf = oncePer((bytes: Uint8Array) => new StringTable(bytes));
  private readonly allowanceOf = oncePer((bytes: Uint8Array) => new Allowance(bytes.length));

  constructor(private readonly elf: Elf) {}

  bytes(name: SectionName): Uint8Array {
    if (!this.contents.has(name)) this.contents.set(name, this.read(name));
    return this.contents.get(name) ?? EMPTY;
  }

  cursor(name: SectionName, offset = 0): Cursor {
    return new Cursor(this.bytes(name), offset);
  }

  /** Accounts for bytes that are read once and kept. Throws once they overlap more than any compiler's do. */
  spend(name: SectionName, length: number): void {
    if (!this.allowanceOf(this.bytes(name)).spend(length)) throw new DamagedDwarf('overlapping entries');
  }

  /** Follows a value of a string form that needs no unit. Undefined where it leads nowhere. */
  string(value: FormValue | undefined): string | undefined {
    if (typeof value?.raw !== 'number') return typeof value?.raw === 'string' ? value.raw : undefined;
    const { form, raw } = value;
    if (form !== Form.strp && form !== Form.line_strp) return undefined;
    return this.stringsOf(this.bytes(form === Form.strp ? 'str' : 'line_str')).at(raw);
  }

  private read(name: SectionName): Uint8Array {
    const section = this.elf.section(`.debug_${name}`);
    if (!section?.compressed) return section?.data ?? EMPTY;
    try {
      return inflateSync(section.data.subarray(COMPRESSION_HEADER_SIZE), { maxOutputLength: LIMITS.inflatedBytes });
    } catch {
      return EMPTY;
    }
  }
}
