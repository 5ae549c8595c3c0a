import type { ElfSymbol } from '../../emulator/firmware/elf';
import { oncePer } from './memo';
import type { Module } from './module';
import { byAddress, lastAtOrBelow } from './search';

const objectsOf = oncePer(({ elf }: Module) =>
  elf.symbols.filter(({ kind, size }) => kind === 'object' && size > 0).sort(byAddress),
);

/** The data symbol that holds an address. */
export function objectAt(module: Module, address: number): ElfSymbol | undefined {
  const objects = objectsOf(module);
  const symbol: ElfSymbol | undefined = objects[lastAtOrBelow(objects, address)];
  return symbol && address < symbol.address + symbol.size ? symbol : undefined;
}
