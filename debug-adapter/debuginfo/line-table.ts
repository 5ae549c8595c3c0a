import type { CodeMap } from './code-map';
import { Attribute } from './constants';
import { unlessDamaged } from './cursor';
import type { Unit } from './entry';
import { LineProgram, type Row, type Sequence } from './line-program';
import { once, oncePer } from './memo';
import { byAddress, lastAtOrBelow } from './search';
import type { Units } from './units';

/** Addresses to source lines and back, for one ELF. */
export class LineTable {
  private readonly byOffset = new Map<number, LineProgram | undefined>();
  private readonly programOf = oncePer((unit: Unit) => {
    const offset = unit.header.type ? undefined : unit.root?.number(Attribute.stmt_list);
    return offset === undefined ? undefined : this.programAt(offset, unit);
  });
  private readonly programs = once(() => this.readPrograms());
  private readonly sequencesOf = oncePer((program: LineProgram) => this.sorted([program]));
  private readonly allSequences = once(() => this.sorted(this.programs()));
  private knownFiles?: readonly string[];

  /** `isCode` tells real addresses from those of code that the linker discarded, which stays in the table near 0. */
  constructor(
    private readonly units: Units,
    private readonly codeMap: CodeMap,
    private readonly isCode: (address: number) => boolean,
  ) {}

  get files(): readonly string[] {
    return (this.knownFiles ??= [...new Set(this.programs().flatMap(({ files }) => files))].filter(
      (file) => file !== undefined,
    ));
  }

  /** The file that a unit's entries mean by this number. */
  fileOf(unit: Unit, number: number | undefined): string | undefined {
    return number === undefined ? undefined : this.programOf(unit)?.files[number];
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
    const candidates = this.programs()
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

  /** The unit that claims the address nearly always has its rows, which saves running all the other programs. */
  private rowsAround(address: number): readonly Row[] {
    const unit = this.codeMap.unitAt(address);
    const program = unit && this.programOf(unit);
    return (program && rowsIn(this.sequencesOf(program), address)) ?? rowsIn(this.allSequences(), address) ?? [];
  }

  private sorted(programs: readonly LineProgram[]): Sequence[] {
    return programs
      .flatMap(({ sequences }) => sequences)
      .filter((sequence) => sequence.end > sequence.address && this.isCode(sequence.address))
      .sort(byAddress);
  }

  /** Those that units point to, and any others in the section, whose units may be damaged. */
  private readPrograms(): LineProgram[] {
    const { list, sections } = this.units;
    const programs = new Set(list.map(this.programOf));
    unlessDamaged(() => {
      for (const cursor = sections.cursor('line'); !cursor.atEnd; cursor.lengthPrefixed())
        programs.add(this.programAt(cursor.offset));
    });
    return [...programs].filter((program) => program !== undefined);
  }

  private programAt(offset: number, unit?: Unit): LineProgram | undefined {
    const read = (): LineProgram => new LineProgram(this.units.sections, offset, unit);
    if (!this.byOffset.has(offset)) this.byOffset.set(offset, unlessDamaged(read));
    return this.byOffset.get(offset);
  }
}

function rowsIn(sequences: readonly Sequence[], address: number): readonly Row[] | undefined {
  const sequence: Sequence | undefined = sequences[lastAtOrBelow(sequences, address)];
  return sequence && address < sequence.end ? sequence.rows : undefined;
}
