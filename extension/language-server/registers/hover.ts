import type { Hover, Position } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { BLOCKS } from '../../../emulator/chip/blocks';
import type { Access } from '../../../emulator/chip/declare';
import { contains, PERIBUS1, PERIBUS2, sizeOf } from '../../../emulator/chip/memory-map';
import { layoutOf, type PlacedField } from '../../../emulator/chip/register-layout';
import { UNMODELLED_BLOCKS } from '../../../emulator/chip/unmodelled-blocks';
import { hex } from '../../../emulator/core/format';
import { describeBits, describeValues, escapeText, markdown, table } from '../markdown';
import { findMember } from './expression';
import { findMacro, type Found } from './names';

const ACCESS: Readonly<Record<Access, string>> = {
  'read-write': 'R/W',
  'read-only': 'RO',
  'write-only': 'WO',
  'write-1-to-clear': 'W1C',
  'self-clearing': 'R/W/SC',
  'read-to-pop': 'FIFO',
};

/** The start of PeriBus1 shows again on PeriBus2. */
const MIRRORED = { start: PERIBUS1.start, end: PERIBUS1.start + sizeOf(PERIBUS2) };
const MIRROR_DISTANCE = PERIBUS2.start - PERIBUS1.start;

const onBothBuses = (address: number): number[] =>
  contains(MIRRORED, address) ? [address, address + MIRROR_DISTANCE] : [address];

/** Such as `0x3f400014UL`, `0x6000_0014u32` or `0x3f40'0014`. */
function parseAddress(word: string): number | undefined {
  const digits = /^0x([\da-f]{8})(?:[ul]{0,3}|[ui](?:32|64|size))$/i.exec(word.replace(/[_']/g, ''))?.[1];
  return digits === undefined ? undefined : parseInt(digits, 16);
}

function findAddress(address: number): Found | undefined {
  const word = address - (address % 4);
  for (const block of BLOCKS) {
    const register = layoutOf(block.registers).find(({ offset }) => onBothBuses(block.base + offset).includes(word));
    if (register) return { blocks: [block], registers: [register] };
  }
  return undefined;
}

function fieldRow({ name, low, field: { width, access, reset = 0, description, values } }: PlacedField): string[] {
  const meaning = [description ? escapeText(description) : '*Stored only*', describeValues(values)];
  const initial = reset > 9 ? hex(reset, 1) : String(reset);
  return [describeBits(low, width), `\`${name}\``, ACCESS[access], initial, meaning.filter(Boolean).join(': ')];
}

function describe({ blocks, registers }: Found): string[] {
  const [{ name, key, offset, register, fields, resetValue }] = registers;
  const repeat = registers.length > 1 ? register.repeat : undefined;
  const places = blocks.map((block) => {
    const addresses = onBothBuses(block.base + offset).map((address) => `\`${hex(address)}\``);
    return `${blocks.length > 1 ? `${block.name} at` : 'At'} ${addresses.join(' and ')}`;
  });
  const first = repeat?.first ?? 0;
  const series = repeat ? `, then every ${repeat.stride} bytes for n = ${first} to ${first + repeat.count - 1}` : '';
  const owner = blocks.length > 1 ? blocks[0].name.replace(/\d$/, 'n') : blocks[0].name;
  return [
    `**${escapeText(`${owner}.${repeat ? key : name}`)}** (ESP32-S2): ${escapeText(register.description)}`,
    [...places.map((place) => place + series), `Resets to \`${hex(resetValue)}\``].join('\\\n'),
    registers.length > 1 && !repeat ? `It is the first of ${registers.length} that the name may stand for.` : '',
    table(['Bits', 'Field', 'Access', 'Reset', 'Meaning'], [...fields].sort((a, b) => a.low - b.low).map(fieldRow)),
  ];
}

function describeUnmodelled(address: number): string[] {
  const onBus1 = contains(PERIBUS2, address) ? address - MIRROR_DISTANCE : address;
  const block = UNMODELLED_BLOCKS.find((each) => contains(each, onBus1));
  if (!block || !onBothBuses(onBus1).includes(address)) return [];
  return [
    `**${escapeText(block.name)}** (ESP32-S2), offset \`${hex(onBus1 - block.start, 3)}\`. The emulator does not model it.`,
  ];
}

/** For a register's name or address in C, C++ or Rust. */
export function hoverInCode(document: TextDocument, position: Position): Hover | undefined {
  const [text, offset] = [document.getText(), document.offsetAt(position)];
  const lineStart = document.offsetAt({ line: position.line, character: 0 });
  const line = document.getText({
    start: { line: position.line, character: 0 },
    end: { line: position.line + 1, character: 0 },
  });
  for (const { 0: word, index } of line.matchAll(/0x[\w']+|\w+/gi)) {
    const [start, end] = [lineStart + index, lineStart + index + word.length];
    if (offset < start || offset >= end) continue;
    const address = parseAddress(word);
    const found = address === undefined ? (findMacro(word) ?? findMember(text, start, end)) : findAddress(address);
    const paragraphs = found ? describe(found) : describeUnmodelled(address ?? 0);
    const range = { start: document.positionAt(start), end: document.positionAt(end) };
    return paragraphs.length > 0 ? { contents: markdown(paragraphs), range } : undefined;
  }
  return undefined;
}
