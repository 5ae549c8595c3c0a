// Lays the built-in ROM out around its fixed addresses, which no ordinary linker can do. A routine lies at its entry
// where it fits before the next one, and otherwise in a gap, with a jump at the entry. An entry with no code gets a
// stub that calls the host. Whatever no entry reaches is left out.
import { ROM, ROM_DATA, sizeOf } from '../../emulator/chip/memory-map';
import { alignUp, viewOf, wordBytes } from '../../emulator/firmware/bytes';
import { CONSTANTS, VARIABLES } from '../../emulator/rom/entries/data';
import { ENTRIES } from '../../emulator/rom/entries/groups';
import { COPY_ENTRY_SIZE, HOST_STUB, LASTING_RAM, ROM_VARIABLES } from '../../emulator/rom/layout';
import type { ObjectSymbol, Relocation, Section } from './object-file';
import { Space } from './space';
import type { LinkedRom, LinkedSymbol } from './write-elf';

/** From an address in the ROM's upper half to the same byte on the data bus. */
const TO_DATA_BUS = ROM_DATA.end - ROM.end;
const UPPER_HALF = { start: ROM_DATA.start - TO_DATA_BUS, end: ROM.end };
/** A literal must lie below its user, so the lowest gaps are left to literals. */
const ABOVE_LITERALS = { ...ROM, start: ROM.start + 0xa00 };
const DATA = { ...CONSTANTS, ...VARIABLES };
const [L32R, CALL, JUMP] = [1, 5, 6];
const JUMP_SIZE = 3;

export function link(sections: readonly Section[]): LinkedRom {
  return new Linker(sections).link();
}

function hostStub(names: readonly string[]): Section {
  const data = Uint8Array.from(HOST_STUB);
  const section: Section = { name: names[0], kind: 'code', data, alignment: 4, relocations: [], symbols: [] };
  for (const name of names)
    section.symbols.push({ name, section, value: 0, size: data.length, isGlobal: true, isUndefined: false });
  return section;
}

class Linker {
  private readonly rom = new Space(ROM);
  private readonly ram = new Space(LASTING_RAM);
  private readonly image = new Uint8Array(sizeOf(ROM));
  private readonly variables = new Uint8Array(sizeOf(ROM_VARIABLES));
  private readonly globals = new Map<string, ObjectSymbol>();
  /** What is at each entry, and its names. */
  private readonly entries = new Map<number, { names: string[]; body: ObjectSymbol }>();
  private readonly live = new Set<Section>();
  private readonly addresses = new Map<Section, number>();
  /** Addresses by value. Routines share literals. */
  private readonly literals = new Map<number, number>();
  private readonly fixed: Record<string, number> = { ...ENTRIES, __stack: ROM_VARIABLES.start };

  constructor(sections: readonly Section[]) {
    for (const [name, [address]] of Object.entries(DATA)) this.fixed[name] = address;
    for (const symbol of sections.flatMap(({ symbols }) => symbols).filter(({ isGlobal }) => isGlobal)) {
      if (this.globals.has(symbol.name)) throw new Error(`${symbol.section?.name} defines ${symbol.name} again.`);
      this.globals.set(symbol.name, symbol);
    }
    const names = new Map<number, string[]>();
    for (const [name, address] of Object.entries(ENTRIES)) names.set(address, [...(names.get(address) ?? []), name]);
    for (const [address, aliases] of [...names].sort(([a], [b]) => a - b)) {
      const body = aliases.map((name) => this.globals.get(name)).find(Boolean) ?? hostStub(aliases).symbols[0];
      this.entries.set(address, { names: aliases, body });
      this.keep(body.section);
    }
    for (const name of Object.keys(DATA)) this.keep(this.globals.get(name)?.section);
  }

  link(): LinkedRom {
    this.placeFixedData();
    this.placeEntries();
    // Variables are copied as one piece below LASTING_RAM and one within it.
    const copies = [{ ...ROM_VARIABLES, end: LASTING_RAM.start }, LASTING_RAM];
    const table = this.rom.allocate(copies.length * COPY_ENTRY_SIZE, 4, 'the table of variables');
    Object.assign(this.fixed, { _data_start: table, _data_end: table + copies.length * COPY_ENTRY_SIZE });
    const floating = [...this.live].filter((section) => !this.addresses.has(section));
    floating.sort((a, b) => b.data.length - a.data.length);
    for (const section of floating.filter(({ kind }) => kind === 'variables')) this.placeAnywhere(section);
    const filled = copies.map((range) => this.reserveCopy(range.start, range.end));
    for (const kind of ['constants', 'code'])
      for (const section of floating) if (section.kind === kind) this.placeAnywhere(section);

    for (const [section, address] of [...this.addresses].sort(([, a], [, b]) => a - b)) this.emit(section, address);
    for (const [address, { body }] of this.entries) {
      if (this.placeOf(body) === address) continue;
      this.image[address - ROM.start] = JUMP;
      this.patch(address, this.placeOf(body));
    }
    filled.forEach(({ start, end, source }, index) => {
      this.image.set(wordBytes([start, end, source]), table + index * COPY_ENTRY_SIZE - ROM.start);
      this.image.set(
        this.variables.subarray(start - ROM_VARIABLES.start, end - ROM_VARIABLES.start),
        source - ROM.start,
      );
    });
    const { image, variables, rom } = this;
    return { image, variables, symbols: this.symbols(), freeBytes: rom.freeBytes, largestGap: rom.largestGap };
  }

  private keep(section: Section | undefined): void {
    if (!section || this.live.has(section)) return;
    this.live.add(section);
    for (const relocation of section.relocations) {
      const symbol = this.literalOf(relocation)?.relocation?.symbol ?? relocation.symbol;
      if (symbol.section?.kind === 'literals') continue;
      if (symbol.isUndefined && symbol.name.startsWith('host_') && !this.globals.has(symbol.name))
        this.globals.set(symbol.name, hostStub([symbol.name]).symbols[0]);
      this.keep(symbol.section ?? this.globals.get(symbol.name)?.section);
    }
  }

  /** The word that an L32R loads. */
  private literalOf({
    symbol: { section, value },
    addend,
  }: Relocation): { word: number; relocation?: Relocation } | undefined {
    if (section?.kind !== 'literals') return undefined;
    const relocation = section.relocations.find(({ offset }) => offset === value + addend);
    return { word: viewOf(section.data).getUint32(value + addend, true), relocation };
  }

  private placeFixedData(): void {
    for (const [name, [address, size]] of Object.entries(DATA)) {
      const { section, value = 0 } = this.globals.get(name) ?? {};
      if (
        section &&
        (section.data.length > size || value !== 0 || name in CONSTANTS !== (section.kind === 'constants'))
      )
        throw new Error(`${name} must be a ${name in CONSTANTS ? 'constant' : 'variable'} of up to ${size} bytes.`);
      if (section) this.addresses.set(section, address);
      if (name in CONSTANTS) this.rom.take(address - TO_DATA_BUS, size, name);
      else if (address >= LASTING_RAM.start) this.ram.take(address, size, name);
    }
  }

  private placeEntries(): void {
    const entries = [...this.entries];
    entries.forEach(([address, { names, body }], index) => {
      const section = body.section!;
      const room = (entries[index + 1]?.[0] ?? ROM.end) - address;
      const size = section.data.length;
      const fits = body.value === 0 && !this.addresses.has(section) && size <= room && this.rom.isFree(address, size);
      if (fits) this.addresses.set(section, address);
      this.rom.take(address, fits ? size : JUMP_SIZE, names[0]);
    });
  }

  private placeAnywhere(section: Section): void {
    const { kind, name, alignment } = section;
    const size = Math.max(1, section.data.length);
    if (kind === 'variables') this.addresses.set(section, this.ram.allocate(size, alignment, name));
    else if (kind === 'code') this.addresses.set(section, this.rom.allocate(size, 4, name, ABOVE_LITERALS));
    else this.addresses.set(section, this.rom.allocate(size, alignment, name, UPPER_HALF) + TO_DATA_BUS);
  }

  /** Room for the initial values between two addresses. Reset code clears the rest. */
  private reserveCopy(from: number, to: number): { start: number; end: number; source: number } {
    const spans = [...this.addresses]
      .filter(([{ data, relocations }, at]) => at >= from && at < to && (data.some(Boolean) || relocations.length > 0))
      .flatMap(([{ data }, at]) => [at - (at % 4), alignUp(at + data.length, 4)]);
    const [start, end] = spans.length > 0 ? [Math.min(...spans), Math.max(...spans)] : [from, from];
    return { start, end, source: this.rom.allocate(Math.max(4, end - start), 4, 'initial values') };
  }

  private placeOf({ section, value }: ObjectSymbol): number {
    return (section ? this.addresses.get(section)! : 0) + value;
  }

  /** A pointer to a routine is its entry, as firmware knows it. A call goes straight to the body. */
  private resolve({ symbol, addend, isWord }: Relocation, user: Section): number {
    const definition = symbol.isUndefined ? this.globals.get(symbol.name) : symbol;
    const fixed = symbol.isGlobal && Object.hasOwn(this.fixed, symbol.name) ? this.fixed[symbol.name] : undefined;
    if (fixed !== undefined && (isWord || !definition || !this.addresses.has(definition.section!)))
      return fixed + addend;
    if (!definition) throw new Error(`${user.name} uses ${symbol.name}, which is not defined.`);
    return this.placeOf(definition) + addend;
  }

  private emit(section: Section, address: number): void {
    const [memory, start] =
      section.kind === 'variables'
        ? [this.variables, address - ROM_VARIABLES.start]
        : [this.image, address - ROM.start - (section.kind === 'constants' ? TO_DATA_BUS : 0)];
    memory.set(section.data, start);
    for (const relocation of section.relocations) {
      const literal = this.literalOf(relocation);
      const at = address + relocation.offset;
      if (literal) {
        const value = literal.relocation ? this.resolve(literal.relocation, section) : literal.word;
        this.patch(at, this.literalBelow(at, value >>> 0, section));
      } else if (relocation.isWord) {
        memory.set(wordBytes([this.resolve(relocation, section)]), start + relocation.offset);
      } else {
        this.patch(at, this.resolve(relocation, section));
      }
    }
  }

  /** L32R reaches only backwards. Sections are emitted in address order, so a literal suits all later users. */
  private literalBelow(end: number, value: number, user: Section): number {
    let address = this.literals.get(value);
    if (address === undefined) {
      this.literals.set(value, (address = this.rom.allocate(4, 4, `a literal of ${user.name}`, { ...ROM, end })));
      this.image.set(wordBytes([value]), address - ROM.start);
    }
    return address;
  }

  private patch(address: number, target: number): void {
    const at = address - ROM.start;
    const first = this.image[at];
    let word: number;
    if ((first & 0xf) === L32R) word = first | ((target - alignUp(address, 4)) << 6);
    else if ((first & 0xf) === CALL) word = (first & 0x3f) | ((target - (address & ~3) - 4) << 4);
    else if ((first & 0x3f) === JUMP) word = JUMP | ((target - address - 4) << 6);
    else throw new Error(`A conditional branch leaves its section at 0x${address.toString(16)}.`);
    this.image.set(wordBytes([word]).subarray(0, 3), at);
  }

  private symbols(): LinkedSymbol[] {
    const symbols = new Map<string, LinkedSymbol>();
    const add = (symbol: LinkedSymbol): void => void symbols.set(`${symbol.name}@${symbol.address}`, symbol);
    for (const [name, address] of Object.entries(this.fixed)) {
      const isCode = name in ENTRIES;
      const body = isCode ? this.entries.get(address)!.body : undefined;
      const codeSize = body && this.placeOf(body) === address ? body.size : JUMP_SIZE;
      add({ name, address, size: isCode ? codeSize : (DATA[name]?.[1] ?? 0), isCode });
    }
    for (const [{ symbols: own, kind }, address] of this.addresses) {
      for (const { name, value, size, isGlobal } of own) {
        // A breakpoint on a program's own `read` or `start` must not find the ROM's private one.
        const isPublic = isGlobal && (Object.hasOwn(this.fixed, name) || name.startsWith('host_'));
        add({ name: isPublic ? name : `rom.${name}`, address: address + value, size, isCode: kind === 'code' });
      }
    }
    return [...symbols.values()];
  }
}
