import type { ElfSymbol } from '../../emulator/firmware/elf';
import { byAddress, lastAtOrBelow } from './search';

/** The functions of an ELF's symbol table. Assembly code often has only labels, with no size. */
export class Functions {
  private readonly sized: readonly ElfSymbol[];
  private readonly all: readonly ElfSymbol[];

  constructor(symbols: readonly ElfSymbol[], isCode: (address: number) => boolean) {
    this.all = symbols
      .filter(
        ({ name, kind, address, absolute }) => kind !== 'object' && !absolute && /^[^.$]/.test(name) && isCode(address),
      )
      .sort((a, b) => byAddress(a, b) || Number(a.kind === 'function') - Number(b.kind === 'function'));
    this.sized = this.all.filter(({ size }) => size > 0);
  }

  at(address: number): ElfSymbol | undefined {
    const enclosing: ElfSymbol | undefined = this.sized[lastAtOrBelow(this.sized, address)];
    if (enclosing && address < enclosing.address + enclosing.size) return enclosing;
    const label: ElfSymbol | undefined = this.all[lastAtOrBelow(this.all, address)];
    return label?.size === 0 ? label : undefined;
  }

  /** By symbol, else by the plain name of a C++ function outside any class or namespace. */
  named(name: string): ElfSymbol[] {
    const exact = this.all.filter((symbol) => symbol.name === name);
    const prefixes = ['_Z', '_ZL'].map((prefix) => `${prefix}${name.length}${name}`);
    return exact.length > 0
      ? exact
      : this.all.filter((symbol) => prefixes.some((prefix) => symbol.name.startsWith(prefix)));
  }
}
