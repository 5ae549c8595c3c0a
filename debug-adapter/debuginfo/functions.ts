import type { ElfSymbol } from '../../emulator/firmware/elf';
import { demangle } from './demangle/demangle';
import { plainName, withoutArguments, withoutSignature } from './demangle/spelling';
import { isTailOf } from './names';
import { byAddress, lastAtOrBelow } from './search';

/** A clone is the whole function, fitted to some callers. A fragment is a part that the function itself calls. */
const CLONE_SUFFIX = /([.$](constprop|isra|lto_priv|llvm)[.$]\d+)+$/;
const FRAGMENT_SUFFIX = /[.$](part|cold)([.$]\d+|$)/;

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

  /** By symbol, else by a name with some or all of its qualifiers and parameters. GCC's clones of it count too. */
  named(name: string): ElfSymbol[] {
    const exact = this.all.filter((symbol) => symbol.name === name || symbol.name.replace(CLONE_SUFFIX, '') === name);
    // A mangled name holds each identifier as it is, so few need demangling.
    const identifier = /\w*/.exec(plainName(withoutSignature(name)).replace(/^operator\b.*|^~/, ''))?.[0] ?? '';
    const found =
      exact.length > 0
        ? exact
        : this.all.filter(
            ({ name: symbol }) =>
              /^_[ZR](?![TG])/.test(symbol) &&
              symbol.includes(identifier) &&
              !FRAGMENT_SUFFIX.test(symbol) &&
              matchesFunction(demangle(symbol), name),
          );
    // A constructor has two symbols for one piece of code.
    return found.filter((symbol, index) => symbol.address !== found[index - 1]?.address);
  }
}

/** Whether what the user typed names this demangled function. */
export function matchesFunction(demangled: string, name: string): boolean {
  const bare = withoutSignature(demangled);
  const withParameters = demangled.slice(demangled.indexOf(bare));
  return [withParameters, withParameters.replace(/ const$/, ''), bare, withoutArguments(bare)].some((each) =>
    isTailOf(each, name),
  );
}
