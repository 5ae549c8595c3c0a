import { isInstructionBus, RTC_SLOW, contains } from '../../emulator/chip/memory-map';
import { endOf } from '../../emulator/firmware/bytes';
import type { DebugPort } from '../../emulator/memory/debug-port';
import type { Module } from '../debuginfo/module';
import type { Program } from '../debuginfo/program';
import { byAddress, lastAtOrBelow, type Addressed } from '../debuginfo/search';

/** A piece of memory that can be cut into rows without looking at its neighbours. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  /**
   * `code` is instructions throughout, but for padding and literals. `entered` starts with an instruction, and what
   * that cannot reach may be anything.
   */
  readonly kind: 'code' | 'entered' | 'data';
  readonly module?: Module;
}

/** Data, and code that nothing is known about, is taken in aligned blocks of this size. */
const BLOCK = 256;
/** How far to look for the start and the end of a function that has no symbol. */
const REACH = 8192;
const MAX_FUNCTION_SIZE = 256 * 1024;
/** A linker script's marks, such as `_stext` and `_iram_text_start`, usually stand before a literal pool. */
const LINKER_MARK = /^_[se]text$|._(start|end)$/;

const boundaries = new WeakMap<Module, readonly Addressed[]>();

export function stretchAt(program: Program, memory: DebugPort, address: number): Stretch {
  const module = program.moduleAt(address);
  return module?.elf.symbols.length ? bySymbols(module, address) : byGuess(memory, address);
}

function blockAt(address: number): { start: number; end: number } {
  const start = address - (address % BLOCK);
  return { start, end: start + BLOCK };
}

function bySymbols(module: Module, address: number): Stretch {
  const symbol = module.functions.at(address);
  if (symbol && symbol.size > 0 && symbol.size <= MAX_FUNCTION_SIZE)
    return { start: symbol.address, end: symbol.address + symbol.size, kind: 'code', module };
  const all = boundariesOf(module);
  const index = lastAtOrBelow(all, address);
  const [start, end] = [all[index].address, all[index + 1].address];
  const isLabel = symbol?.address === start && (symbol.kind === 'function' || !LINKER_MARK.test(symbol.name));
  if (isLabel && end - start <= MAX_FUNCTION_SIZE) return { start, end, kind: 'entered', module };
  const block = blockAt(address);
  return { start: Math.max(start, block.start), end: Math.min(end, block.end), kind: 'data', module };
}

/** Where each section of code, and each symbol in one, starts and ends. */
function boundariesOf(module: Module): readonly Addressed[] {
  const known = boundaries.get(module);
  if (known) return known;
  const { sections, symbols } = module.elf;
  const addresses = new Set([
    ...sections.filter(({ executable }) => executable).flatMap((section) => [section.address, endOf(section)]),
    ...symbols
      .filter(({ address }) => module.functions.at(address)?.address === address)
      .flatMap(({ address, size, absolute }) => (absolute ? [address] : [address, address + size])),
  ]);
  const sorted = Array.from(addresses, (address) => ({ address })).sort(byAddress);
  boundaries.set(module, sorted);
  return sorted;
}

/** A function starts with a word-aligned `entry a1, N`, where N is a modest multiple of 16. */
function byGuess(memory: DebugPort, address: number): Stretch {
  if (!isInstructionBus(address) && !contains(RTC_SLOW, address)) return { ...blockAt(address), kind: 'data' };
  const isEntry = (at: number): boolean => {
    const word = memory.peekWord(at) ?? 0;
    return (word & 0xc0_1fff) === 0x136 && (word & 0xff_f000) !== 0;
  };
  const aligned = address - (address % 4);
  let [start, end] = [aligned, aligned + 4];
  while (aligned - start < REACH && !isEntry(start)) start -= 4;
  const isInFunction = aligned - start < REACH;
  const limit = isInFunction ? start + REACH : blockAt(address).end;
  while (end < limit && !isEntry(end)) end += 4;
  return isInFunction ? { start, end, kind: 'entered' } : { start: blockAt(address).start, end, kind: 'code' };
}
