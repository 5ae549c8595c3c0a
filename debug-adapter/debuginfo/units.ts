import { Abbreviations } from './abbreviations';
import { unlessDamaged } from './cursor';
import { Unit, type Entry, type UnitSet } from './entry';
import { lastPassing } from './search';
import type { Sections } from './sections';
import { readHeader, type UnitHeader } from './unit-header';

/** All the units of an ELF. Making it reads their headers and nothing more. */
export class Units implements UnitSet {
  readonly list: readonly Unit[];
  private readonly ofInfo: readonly Unit[];
  private readonly tables = new Map<string, Abbreviations>();
  private readonly bySignature = new Map<string, Unit>();

  constructor(readonly sections: Sections) {
    this.ofInfo = this.read('info');
    this.list = [...this.ofInfo, ...this.read('types')];
    for (const unit of this.list) if (unit.header.type) this.bySignature.set(unit.header.type.signature, unit);
  }

  /** `offset` is in .debug_info. */
  entryAt(offset: number): Entry | undefined {
    return this.ofInfo[lastPassing(this.ofInfo, ({ header }) => header.offset <= offset)]?.entryAt(offset);
  }

  abbreviationsFor(header: UnitHeader): Abbreviations {
    const key = [header.abbreviationOffset, header.addressSize, header.offsetSize].join();
    const table = this.tables.get(key) ?? new Abbreviations(this.sections, header.abbreviationOffset, header);
    this.tables.set(key, table);
    return table;
  }

  typeWithSignature(signature: string): Entry | undefined {
    const unit = this.bySignature.get(signature);
    return unit?.header.type && unit.entryAt(unit.header.offset + unit.header.type.offset);
  }

  private read(section: UnitHeader['section']): Unit[] {
    const units: Unit[] = [];
    const cursor = this.sections.cursor(section);
    unlessDamaged(() => {
      while (!cursor.atEnd) {
        const { offset } = cursor;
        const { contents, offsetSize } = cursor.lengthPrefixed();
        const header = unlessDamaged(() => readHeader(contents, { section, offset, offsetSize }));
        if (header) units.push(new Unit(this.sections, header, this));
      }
    });
    return units;
  }
}
