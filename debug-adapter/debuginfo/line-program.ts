import { joinPaths } from '../sources/paths';
import { Attribute } from './constants';
import { DamagedDwarf, unlessDamaged, type Cursor } from './cursor';
import type { Unit } from './entry';
import { readForm, type Encoding } from './forms';
import type { Sections } from './sections';

export interface SourceLine {
  /** As the compiler saw it, with forward slashes. */
  readonly file: string;
  /** From 1. Zero marks code that belongs to no line. */
  readonly line: number;
  readonly column: number;
}

export interface Row extends SourceLine {
  readonly address: number;
  /** The compiler recommends stopping here. */
  readonly isStatement: boolean;
  readonly endsPrologue: boolean;
}

/** Rows for one unbroken stretch of code, in address order. */
export interface Sequence {
  readonly address: number;
  readonly end: number;
  readonly rows: readonly Row[];
}

// prettier-ignore
const Opcode = {
  extended: 0, copy: 1, advance_pc: 2, advance_line: 3, set_file: 4, set_column: 5, negate_stmt: 6, const_add_pc: 8,
  fixed_advance_pc: 9, set_prologue_end: 10,
} as const;
const ExtendedOpcode = { end_sequence: 1, set_address: 2 } as const;
const MAX_ADDRESS_SIZE = 8;
const Content = { path: 1, directory_index: 2 } as const;

/** One unit's part of .debug_line. Making it reads the header; the program runs on first use of `sequences`. */
export class LineProgram {
  /** By the numbers that the program and the unit's entries use. */
  readonly files: readonly (string | undefined)[];
  private readonly cursor: Cursor;
  private readonly instructionLength: number;
  private readonly defaultIsStatement: boolean;
  private readonly lineBase: number;
  private readonly lineRange: number;
  private readonly operandCounts: Uint8Array;
  private decoded?: Sequence[];

  /** Without its unit, it lacks only the folder in which the compiler ran. */
  constructor(sections: Sections, offset: number, unit?: Unit) {
    const { contents: cursor, offsetSize } = sections.cursor('line', offset).lengthPrefixed();
    sections.spend('line', cursor.end - offset);
    const version = cursor.unsigned(2);
    if (version < 2 || version > 5) throw new DamagedDwarf(`line table version ${version}`);
    const addressSize = version === 5 ? cursor.bytes(2)[0] : (unit?.header.addressSize ?? 4);
    const programStart = cursor.unsigned(offsetSize) + cursor.offset;
    this.instructionLength = cursor.u8();
    if (version >= 4) cursor.u8();
    this.defaultIsStatement = cursor.u8() !== 0;
    this.lineBase = cursor.i8();
    this.lineRange = cursor.u8();
    const opcodeBase = cursor.u8();
    if (this.lineRange === 0 || opcodeBase === 0) throw new DamagedDwarf('line table header');
    this.operandCounts = cursor.bytes(opcodeBase - 1);
    this.files =
      version === 5
        ? readFiles(cursor, unit ?? sections, { version, offsetSize, addressSize })
        : readOldFiles(cursor, unit);
    cursor.offset = programStart;
    this.cursor = cursor;
  }

  /** After damage, those that came before it. */
  get sequences(): readonly Sequence[] {
    if (this.decoded) return this.decoded;
    const sequences: Sequence[] = (this.decoded = []);
    unlessDamaged(() => {
      while (!this.cursor.atEnd) {
        const { rows, end } = this.runSequence();
        if (rows.length > 0) sequences.push({ address: rows[0].address, end, rows });
      }
    });
    return sequences;
  }

  private runSequence(): { rows: Row[]; end: number } {
    const { cursor, lineRange, instructionLength, operandCounts } = this;
    const opcodeBase = operandCounts.length + 1;
    const rows: Row[] = [];
    let [address, fileNumber, line, column] = [0, 1, 1, 0];
    let isStatement = this.defaultIsStatement;
    let endsPrologue = false;
    const addRow = (): void => {
      const file = this.files[fileNumber];
      rows.push({ address, file: file ?? '', line: file && line > 0 ? line : 0, column, isStatement, endsPrologue });
      endsPrologue = false;
    };
    for (;;) {
      const opcode = cursor.u8();
      if (opcode >= opcodeBase) {
        address += Math.floor((opcode - opcodeBase) / lineRange) * instructionLength;
        line += this.lineBase + ((opcode - opcodeBase) % lineRange);
        addRow();
      } else if (opcode === Opcode.extended) {
        const end = cursor.uleb() + cursor.offset;
        const extended = cursor.u8();
        if (extended === ExtendedOpcode.set_address)
          address = cursor.unsigned(Math.min(end - cursor.offset, MAX_ADDRESS_SIZE));
        cursor.offset = end;
        if (extended === ExtendedOpcode.end_sequence) return { rows, end: address };
      } else if (opcode === Opcode.copy) addRow();
      else if (opcode === Opcode.advance_pc) address += cursor.uleb() * instructionLength;
      else if (opcode === Opcode.advance_line) line += cursor.sleb();
      else if (opcode === Opcode.set_file) fileNumber = cursor.uleb();
      else if (opcode === Opcode.set_column) column = cursor.uleb();
      else if (opcode === Opcode.negate_stmt) isStatement = !isStatement;
      else if (opcode === Opcode.const_add_pc)
        address += Math.floor((255 - opcodeBase) / lineRange) * instructionLength;
      else if (opcode === Opcode.fixed_advance_pc) address += cursor.unsigned(2);
      else if (opcode === Opcode.set_prologue_end) endsPrologue = true;
      else for (let count = operandCounts[opcode - 1]; count > 0; count--) cursor.uleb();
    }
  }
}

/** DWARF 2 to 4: files count from 1, and directory 0 is where the compiler ran. */
function readOldFiles(cursor: Cursor, unit?: Unit): (string | undefined)[] {
  const base = unit?.root?.string(Attribute.comp_dir) ?? '';
  const directories = [''];
  for (let name = cursor.string(); name !== ''; name = cursor.string()) directories.push(name);
  const files: (string | undefined)[] = [undefined];
  for (let name = cursor.string(); name !== ''; name = cursor.string()) {
    const [directory] = [cursor.uleb(), cursor.uleb(), cursor.uleb()];
    files.push(joinPaths(base, directories[directory] ?? '', name));
  }
  return files;
}

function readFiles(cursor: Cursor, strings: Unit | Sections, encoding: Encoding): string[] {
  const readTable = (): { path: string; directory: number }[] => {
    const columns = Array.from({ length: cursor.u8() }, () => ({ content: cursor.uleb(), form: cursor.uleb() }));
    const length = cursor.uleb();
    if (length > cursor.end - cursor.offset) throw new DamagedDwarf('file table');
    return Array.from({ length }, () => {
      const values = new Map(columns.map(({ content, form }) => [content, readForm(cursor, form, encoding)]));
      const directory = Number(values.get(Content.directory_index)?.raw ?? 0);
      return { path: strings.string(values.get(Content.path)) ?? '', directory };
    });
  };
  const directories = readTable().map(({ path }) => path);
  return readTable().map(({ path, directory }) =>
    joinPaths(directories[0] ?? '', directory === 0 ? '' : (directories[directory] ?? ''), path),
  );
}
