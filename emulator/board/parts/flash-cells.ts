import type { Range } from '../../chip/memory-map';
import type { Saveable } from '../../core/state';
import { SECTOR_SIZE } from '../../memory/flash';

type Sectors = readonly (Uint8Array | undefined)[];

const ERASED = 0xff;

/** The cells of a flash chip on the board. A snapshot shares each sector that has not changed with the one before. */
export class FlashCells implements Saveable<Sectors> {
  readonly flash: Range;
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** Undefined for a sector that is erased. */
  private lastSaved: Sectors = [];
  private readonly changed = new Set<number>();

  constructor(size: number) {
    this.flash = { start: 0, end: size };
    this.bytes = new Uint8Array(size).fill(ERASED);
  }

  copyIn(offset: number, data: Uint8Array): void {
    this.touch({ start: offset, end: offset + data.length });
    this.bytes.set(data, offset);
  }

  fill(range: Range, value: number): void {
    this.touch(range);
    this.bytes.fill(value, range.start, range.end);
  }

  save(): Sectors {
    const sectors = [...this.lastSaved];
    for (const sector of this.changed) {
      const bytes = this.sector(sector);
      sectors[sector] = bytes.every((byte) => byte === ERASED) ? undefined : bytes.slice();
    }
    this.changed.clear();
    return (this.lastSaved = sectors);
  }

  restore(sectors: Sectors): void {
    for (let sector = 0; sector < this.bytes.length / SECTOR_SIZE; sector++) {
      const saved = sectors[sector];
      if (saved === this.lastSaved[sector] && !this.changed.has(sector)) continue;
      if (saved) this.sector(sector).set(saved);
      else this.sector(sector).fill(ERASED);
    }
    this.changed.clear();
    this.lastSaved = sectors;
  }

  private sector(index: number): Uint8Array {
    return this.bytes.subarray(index * SECTOR_SIZE, (index + 1) * SECTOR_SIZE);
  }

  private touch({ start, end }: Range): void {
    for (let sector = Math.floor(start / SECTOR_SIZE); sector * SECTOR_SIZE < end; sector++) this.changed.add(sector);
  }
}
