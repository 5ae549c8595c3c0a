import { hex } from '../core/format';
import { BLOCKS } from './blocks';
import type { Access, Block } from './declare';
import { describeField } from './field-text';
import { INTERRUPT_SOURCES } from './interrupts';
import { layoutOf, type PlacedField, type PlacedRegister } from './register-layout';
import { INTERRUPT } from './registers/interrupt';

type Lines = readonly string[];

const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** An element for each entry, in order: the schema is strict about that. */
const leaves = (entries: Readonly<Record<string, string | number>>): Lines =>
  Object.entries(entries).map(([tag, text]) => `<${tag}>${`${text}`.replace(/[&<>]/g, (c) => ESCAPES[c])}</${tag}>`);

const element = (tag: string, children: readonly Lines[], attributes = ''): Lines => [
  `<${tag}${attributes}>`,
  ...children.flat().map((line) => `  ${line}`),
  `</${tag}>`,
];

const ACCESS: Readonly<Record<Access, Readonly<Record<string, string>>>> = {
  'read-write': { access: 'read-write' },
  'read-only': { access: 'read-only' },
  'write-only': { access: 'write-only' },
  'write-1-to-clear': { access: 'read-write', modifiedWriteValues: 'oneToClear' },
  'self-clearing': { access: 'read-write', modifiedWriteValues: 'oneToSet' },
  // A FIFO port takes writes too. The read action keeps a debugger from emptying it.
  'read-to-pop': { access: 'read-write', readAction: 'modifyExternal' },
};

function fieldElement({ name, low, field }: PlacedField): Lines {
  const values = Object.entries(field.values ?? {}).map(([name, value]) =>
    element('enumeratedValue', [leaves({ name, value })]),
  );
  return element('field', [
    leaves({ name, description: describeField(field), bitOffset: low, bitWidth: field.width, ...ACCESS[field.access] }),
    values.length > 0 ? element('enumeratedValues', values) : [],
  ]);
}

function registerElement({ name, offset, register, resetValue, fields, masks }: PlacedRegister): Lines {
  return element('register', [
    leaves({ name, description: register.description, addressOffset: hex(offset, 3), resetValue: hex(resetValue) }),
    masks['read-to-pop'] ? leaves({ readAction: 'modifyExternal' }) : [],
    fields.length > 0 ? element('fields', [...fields].sort((a, b) => a.low - b.low).map(fieldElement)) : [],
  ]);
}

function peripheralElement(block: Block): Lines {
  const { name, description, base, registers } = block;
  const identity = leaves({ name, description, baseAddress: hex(base) });
  const original = BLOCKS.find((each) => each.registers === registers) ?? block;
  if (original !== block) return element('peripheral', [identity], ` derivedFrom="${original.name}"`);
  const layout = layoutOf(registers);
  const size = layout[layout.length - 1].offset + 4;
  const sources = block === INTERRUPT ? INTERRUPT_SOURCES : [];
  return element('peripheral', [
    identity,
    element('addressBlock', [leaves({ offset: 0, size: hex(size, 3), usage: 'registers' })]),
    ...sources.map((source, value) => element('interrupt', [leaves({ name: source, value })])),
    element('registers', layout.map(registerElement)),
  ]);
}

/** The whole register map as a CMSIS-SVD file. */
export function toSvd(): string {
  const device = element(
    'device',
    [
      leaves({ name: 'ESP32_S2', version: '1.0', description: 'The ESP32-S2 as ESP32-S2 Studio models it' }),
      leaves({ addressUnitBits: 8, width: 32, size: 32, resetMask: hex(-1) }),
      element('peripherals', BLOCKS.map(peripheralElement)),
    ],
    ' schemaVersion="1.3" xmlns:xs="http://www.w3.org/2001/XMLSchema-instance" xs:noNamespaceSchemaLocation="CMSIS-SVD.xsd"',
  );
  return `<?xml version="1.0" encoding="utf-8"?>\n${device.join('\n')}\n`;
}
