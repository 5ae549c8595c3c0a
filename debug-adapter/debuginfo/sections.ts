import { inflateSync } from 'node:zlib';
import type { Elf } from '../../emulator/firmware/elf';
import { Cursor, unlessDamaged } from './cursor';
import { Form, type FormValue } from './forms';

// prettier-ignore
export type SectionName =
  | 'abbrev' | 'addr' | 'frame' | 'info' | 'line' | 'line_str' | 'loc' | 'loclists' | 'ranges' | 'rnglists' | 'str'
  | 'str_offsets' | 'types';

const COMPRESSION_HEADER_SIZE = 12;
const MAX_INFLATED_SIZE = 1 << 30;
const EMPTY = new Uint8Array(0);

/** An ELF's DWARF sections, each inflated on first use. One that is missing or unreadable is empty. */
export class Sections {
  private readonly contents = new Map<SectionName, Uint8Array>();

  constructor(private readonly elf: Elf) {}

  bytes(name: SectionName): Uint8Array {
    if (!this.contents.has(name)) this.contents.set(name, this.read(name));
    return this.contents.get(name) ?? EMPTY;
  }

  cursor(name: SectionName, offset = 0, end?: number): Cursor {
    return new Cursor(this.bytes(name), offset, end);
  }

  /** Follows a value of a string form that needs no unit. Undefined where it leads nowhere. */
  string(value: FormValue | undefined): string | undefined {
    if (typeof value?.raw !== 'number') return typeof value?.raw === 'string' ? value.raw : undefined;
    const { form, raw } = value;
    if (form !== Form.strp && form !== Form.line_strp) return undefined;
    return unlessDamaged(() => this.cursor(form === Form.strp ? 'str' : 'line_str', raw).string());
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
