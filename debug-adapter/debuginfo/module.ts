import { decode, type Decoded } from '../../emulator/cpu/decoder';
import { endOf } from '../../emulator/firmware/bytes';
import type { Elf, ElfSection, ElfSymbol } from '../../emulator/firmware/elf';
import { CodeMap } from './code-map';
import { demangle } from './demangle/demangle';
import type { Entry, Unit } from './entry';
import { Functions } from './functions';
import { callSiteOf, entryOf, inlinedCopiesOf } from './inlined-code';
import type { SourceLine } from './line-program';
import { LineTable } from './line-table';
import { codeOf, type AddressRange } from './lists';
import { functionName, isBlock } from './names';
import { RangeMap } from './range-map';
import { Sections } from './sections';
import { findStruct, type Struct } from './structs';
import { Units } from './units';

/** Where in a function some code is: all that is needed to find the variables that it sees. */
export interface Scope {
  readonly module: Module;
  readonly address: number;
  /** The function, or the inlined copy of one. */
  readonly owner: Entry;
  /** The blocks of `owner` that hold the address, outermost first. */
  readonly blocks: readonly Entry[];
  /** The function that has the frame on the stack. */
  readonly outermost: Entry;
}

/** A function at a code address, as one line of a call stack. */
export interface CodeFrame {
  readonly name: string;
  readonly isInlined: boolean;
  readonly entry: number;
  readonly ranges: readonly AddressRange[];
  /** The line of the address for the innermost, and of the inlined call for the others. */
  readonly line?: SourceLine;
  /** Undefined without debug information. */
  readonly scope?: Scope;
}

export const decodeBytes = (bytes: Uint8Array): Decoded => decode(bytes[0] | (bytes[1] << 8) | (bytes[2] << 16));

/** What one ELF file says about its code. Each part is read on first use. */
export class Module {
  private readonly code: RangeMap<ElfSection>;
  private readonly parts: { units?: Units; codeMap?: CodeMap; lines?: LineTable; functions?: Functions } = {};

  constructor(
    readonly name: 'app' | 'bootloader' | 'ROM',
    readonly elf: Elf,
  ) {
    const sections = elf.sections.filter(({ executable }) => executable);
    this.code = new RangeMap(sections.map((owner) => ({ address: owner.address, end: endOf(owner), owner })));
  }

  get units(): Units {
    return (this.parts.units ??= new Units(new Sections(this.elf)));
  }

  get codeMap(): CodeMap {
    return (this.parts.codeMap ??= new CodeMap(this.units, this.isCode));
  }

  get lines(): LineTable {
    return (this.parts.lines ??= new LineTable(this.units, this.codeMap, this.isCode));
  }

  get functions(): Functions {
    return (this.parts.functions ??= new Functions(this.elf.symbols, this.isCode));
  }

  readonly isCode = (address: number): boolean => this.code.at(address) !== undefined;

  /** The functions at a code address: the innermost inlined one first, and last the one that has the frame. */
  framesAt(address: number): CodeFrame[] {
    const path = this.codeMap.pathTo(address);
    const symbol = this.functions.at(address);
    let line: SourceLine | undefined = this.lines.lineAt(address);
    if (path.length === 0) {
      if (!symbol) return [];
      const ranges = [{ address: symbol.address, end: Math.max(symbol.address + symbol.size, address + 1) }];
      return [{ name: demangle(symbol.name), isInlined: false, entry: symbol.address, ranges, line }];
    }
    const frames: CodeFrame[] = [];
    let blocks: Entry[] = [];
    for (const owner of path.toReversed()) {
      if (isBlock(owner)) {
        blocks.unshift(owner);
        continue;
      }
      const isInlined = owner !== path[0];
      const name = functionName(owner) ?? (symbol && !isInlined ? demangle(symbol.name) : '(unnamed)');
      const scope = { module: this, address, owner, blocks, outermost: path[0] };
      frames.push({ name, isInlined, entry: entryOf(owner), ranges: codeOf(owner), line, scope });
      line = callSiteOf(this.lines, owner);
      blocks = [];
    }
    return frames;
  }

  /** Where each inlined copy of a function starts. It reads every unit. */
  inlinedCopiesOf(name: string): number[] {
    return inlinedCopiesOf(this.units, this.isCode, name);
  }

  /** Of a global or a file's static, by its symbol. */
  addressOf(name: string): number | undefined {
    return this.elf.symbol(name)?.address;
  }

  /** By tag or typedef. The unit that has the code at `near` is tried first, which can save reading the others. */
  structNamed(name: string, near?: number): Struct | undefined {
    return findStruct(this.unitsFrom(near === undefined ? undefined : this.codeMap.unitAt(near)), name);
  }

  /** All units, with this one first. */
  unitsFrom(first: Unit | undefined): readonly Unit[] {
    const { list } = this.units;
    return first ? [first, ...list.filter((unit) => unit !== first)] : list;
  }

  /** The file's bytes from `address` on: fewer than `length` at the end of a section. */
  codeAt(address: number, length: number): Uint8Array {
    const section = this.code.at(address);
    return section?.data.subarray(address - section.address, address - section.address + length) ?? new Uint8Array(0);
  }

  /** Where a function has set up its frame, and its first line starts. */
  bodyOf({ address, size }: ElfSymbol): number {
    const rows = this.lines.rowsBetween(address, address + size);
    const body = rows.find((row) => row.endsPrologue) ?? rows.find((row) => row.address > address);
    const { instruction, length } = decodeBytes(this.codeAt(address, 3));
    if (instruction.name === 'entry') return Math.max(body?.address ?? 0, address + length);
    // Without a frame to set up, the second row may lie beyond a branch.
    return body && !this.branchesBetween(address, body.address) ? body.address : address;
  }

  private branchesBetween(start: number, end: number): boolean {
    for (let address = start; address < end;) {
      const { instruction, length } = decodeBytes(this.codeAt(address, 3));
      if (instruction.flow || !this.isCode(address)) return true;
      address += length;
    }
    return false;
  }
}
