import { hex } from '../../emulator/core/format';
import { disassemble } from '../../emulator/cpu/disassembler';
import { viewOf } from '../../emulator/firmware/bytes';
import type { Machine } from '../../emulator/machine';
import { canonicalAddress, isPeripheral } from '../../emulator/memory/peripheral-bus';
import { demangle } from '../debuginfo/demangle/demangle';
import type { Module } from '../debuginfo/module';
import type { Program } from '../debuginfo/program';
import { referenceOf, type Row } from './rows';

const MAX_BLOCK_SIZE = 0x1000;
const MAX_QUOTE_LENGTH = 32;
const TEXT = new RegExp(String.raw`^[ -~\t\r\n\x1b]{3,}(?=\0)|^[ -~\t\r\n\x1b]{${MAX_QUOTE_LENGTH}}`);

const variableNames = new WeakMap<Module, ReadonlyMap<number, string>>();

/** Spells rows out, with names for the addresses in them. */
export class RowText {
  constructor(
    private readonly machine: Machine,
    private readonly program: Program,
  ) {}

  of({ address, bytes, length, decoded }: Row): string {
    if (bytes.length < length) return '(unreadable)';
    if (!decoded) {
      if (length < 4) return `.byte ${Array.from(bytes, (byte) => hex(byte, 2)).join(', ')}`;
      return `.word ${this.describeValue(viewOf(bytes).getUint32(0, true))}`;
    }
    const text = disassemble(decoded, address);
    const reference = referenceOf(decoded, address);
    if (!reference) return text;
    if (!reference.isLiteral) return [text, this.codeName(reference.address)].join(' ').trimEnd();
    const value = this.machine.memory.peekWord(reference.address);
    return value === undefined ? text : `${text} = ${this.describeValue(value)}`;
  }

  private describeValue(value: number): string {
    const name = isPeripheral(value)
      ? this.registerName(value)
      : (this.codeName(value) ?? this.variableName(value) ?? this.quote(value));
    return name === undefined ? hex(value) : `${hex(value)} ${name}`;
  }

  private codeName(address: number): string | undefined {
    const symbol = this.program.moduleAt(address)?.functions.at(address);
    return symbol && `<${demangle(symbol.name)}${address > symbol.address ? `+${address - symbol.address}` : ''}>`;
  }

  private variableName(address: number): string | undefined {
    for (const module of this.program.modules.filter(({ name }) => name !== 'bootloader')) {
      const names =
        variableNames.get(module) ??
        new Map(module.elf.symbols.filter(({ kind }) => kind === 'object').map((each) => [each.address, each.name]));
      variableNames.set(module, names);
      const name = names.get(address);
      if (name) return `<${demangle(name)}>`;
    }
    return undefined;
  }

  private registerName(address: number): string | undefined {
    for (const device of this.machine.bus.peripherals.devices) {
      const { base, name } = device.block;
      const offset = canonicalAddress(address) - canonicalAddress(base);
      const register = offset >= 0 && offset < MAX_BLOCK_SIZE ? device.registerAt(offset) : undefined;
      if (register) return `<${name}.${register.placed.name}>`;
    }
    return undefined;
  }

  private quote(address: number): string | undefined {
    const text = TEXT.exec(String.fromCharCode(...this.machine.memory.peek(address, MAX_QUOTE_LENGTH)))?.[0];
    return text && JSON.stringify(text) + (text.length === MAX_QUOTE_LENGTH ? '...' : '');
  }
}
