import { unlessDamaged } from './cursor';
import { LineProgram, type Row, type Sequence } from './line-program';
import { byAddress, lastAtOrBelow } from './search';
import { Attribute, numberOf, type Unit } from './units';

/** Addresses to source lines and back, for one ELF. */
export class LineTable {
  private readonly programs: readonly LineProgram[];
  private sorted?: readonly Sequence[];
  readonly files: readonly string[];

  /** `isCode` tells real addresses from those of code that the linker discarded, which stays in the table near 0. */
  constructor(
    units: readonly Unit[],
    private readonly isCode: (address: number) => boolean,
  ) {
    this.programs = units.flatMap((unit) => unlessDamaged(() => programOf(unit)) ?? []);
    this.files = [...new Set(this.programs.flatMap(({ files }) => files))].filter((file) => file !== undefined);
  }

  /** The line to which the instruction at `address` belongs. */
  lineAt(address: number): Row | undefined {
    const rows = this.rowsAround(address);
    const row: Row | undefined = rows[lastAtOrBelow(rows, address)];
    return row?.line ? row : undefined;
  }

  /** The statement that starts exactly here. Of several, the earlier ones have no code. */
  statementAt(address: number): Row | undefined {
    const rows = this.rowsAround(address);
    for (let index = lastAtOrBelow(rows, address); rows[index]?.address === address; index--) {
      if (rows[index].isStatement && rows[index].line > 0) return rows[index];
    }
    return undefined;
  }

  /** The rows from `start` up to `end`, which must lie in one function. */
  rowsBetween(start: number, end: number): readonly Row[] {
    const rows = this.rowsAround(start);
    return rows.slice(lastAtOrBelow(rows, start - 1) + 1, lastAtOrBelow(rows, end - 1) + 1);
  }

  /** The statements of the first line from `line` on that has any, by address. Discarded ones are among them. */
  statementsFrom(files: readonly string[], line: number): Row[] {
    const candidates = this.programs
      .filter((program) => files.some((file) => program.files.includes(file)))
      .flatMap(({ sequences }) => sequences)
      .flatMap(({ rows, end }) =>
        rows.filter(
          (row) =>
            row.isStatement &&
            row.line >= line &&
            files.includes(row.file) &&
            (row.address < end || !this.isCode(row.address)),
        ),
      );
    const nearest = candidates.reduce((lowest, row) => Math.min(lowest, row.line), Infinity);
    return candidates.filter((row) => row.line === nearest).sort(byAddress);
  }

  private rowsAround(address: number): readonly Row[] {
    this.sorted ??= this.programs
      .flatMap(({ sequences }) => sequences)
      .filter((sequence) => sequence.end > sequence.address && this.isCode(sequence.address))
      .sort(byAddress);
    const sequence: Sequence | undefined = this.sorted[lastAtOrBelow(this.sorted, address)];
    return sequence && address < sequence.end ? sequence.rows : [];
  }
}

function programOf(unit: Unit): LineProgram | undefined {
  const offset = numberOf(unit.root, Attribute.stmt_list);
  return offset === undefined ? undefined : new LineProgram(unit, offset);
}
