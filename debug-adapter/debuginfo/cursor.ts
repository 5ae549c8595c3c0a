import { LIMITS } from '../../emulator/core/limits';
import { stringAt } from '../../emulator/firmware/bytes';

/** Debug information that makes no sense. It costs only the unit or table in which it is found. */
export class DamagedDwarf extends Error {}

/** The result of `read`, or undefined if it meets damage. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof DamagedDwarf) return undefined;
    throw error;
  }
}

const MAX_LEB_BYTES = 10;

/** Reads a little-endian DWARF section, never past `end`. Values above 2^53 lose their low bits. */
export class Cursor {
  constructor(
    private readonly section: Uint8Array,
    public offset = 0,
    readonly end = section.length,
  ) {}

  get atEnd(): boolean {
    return this.offset >= this.end;
  }

  u8(): number {
    if (!(this.offset >= 0 && this.offset < this.end)) throw new DamagedDwarf('cut short');
    return this.section[this.offset++];
  }

  i8(): number {
    return (this.u8() << 24) >> 24;
  }

  unsigned(size: number): number {
    let value = 0;
    for (let index = 0, scale = 1; index < size; index++, scale *= 256) value += this.u8() * scale;
    return value;
  }

  uleb(): number {
    let value = 0;
    for (let index = 0, scale = 1; index < MAX_LEB_BYTES; index++, scale *= 128) {
      const byte = this.u8();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new DamagedDwarf('endless number');
  }

  sleb(): number {
    const start = this.offset;
    this.uleb();
    // From the top down, so that a small negative number stays exact however it is padded.
    let value = (this.section[this.offset - 1] << 25) >> 25;
    for (let index = this.offset - 2; index >= start; index--) value = value * 128 + (this.section[index] & 0x7f);
    return value;
  }

  /** A LEB128 number that stays exact: a bigint if a double cannot hold it. */
  exactLeb(isSigned: boolean): number | bigint {
    const start = this.offset;
    const value = isSigned ? this.sleb() : this.uleb();
    if (Number.isSafeInteger(value)) return value;
    const bytes = this.section.subarray(start, this.offset);
    const bits = bytes.reduceRight((sum, byte) => (sum << 7n) | BigInt(byte & 0x7f), 0n);
    return isSigned ? BigInt.asIntN(bytes.length * 7, bits) : bits;
  }

  bytes(length: number): Uint8Array {
    if (this.offset + length > this.end) throw new DamagedDwarf('cut short');
    return this.section.subarray(this.offset, (this.offset += length));
  }

  string(): string {
    const start = this.offset;
    this.skipString();
    return stringAt(this.section, start);
  }

  skipString(): void {
    const start = this.offset;
    while (this.u8() !== 0) if (this.offset - start > LIMITS.nameLength) throw new DamagedDwarf('endless name');
  }

  /** Steps over something that starts with its length, and returns a cursor on its contents. */
  lengthPrefixed(): { contents: Cursor; offsetSize: 4 | 8 } {
    const short = this.unsigned(4);
    const offsetSize = short === 0xffff_ffff ? 8 : 4;
    const length = offsetSize === 8 ? this.unsigned(8) : short;
    const start = this.offset;
    this.bytes(length);
    return { contents: new Cursor(this.section, start, this.offset), offsetSize };
  }
}
