import { describeField, nameOfValue } from '../../emulator/chip/field-text';
import { fieldValue, layoutOf, type PlacedField, type PlacedRegister } from '../../emulator/chip/register-layout';
import { hex } from '../../emulator/core/format';
import type { Device } from '../../emulator/core/peripheral';
import { inMemory } from '../debuginfo/location';
import { VOID, type IntegerType } from '../debuginfo/types';
import { WORD, type Item } from './datum';

/** Wider fields read better in hexadecimal. */
const MAX_DECIMAL_WIDTH = 16;

/** A block, with its registers and their fields below it. All reads are peeks. */
export function blockItem(device: Device): Item {
  const { name, description, base, registers } = device.block;
  const expression = `$${name}`;
  const view = {
    text: () => `${description} at ${hex(base)}`,
    fields: () => layoutOf(registers).map((placed) => registerItem(device, placed, expression)),
  };
  return { name, expression, datum: { type: VOID, location: inMemory(base), view } };
}

function registerItem(device: Device, placed: PlacedRegister, owner: string): Item {
  const { name, offset, register } = placed;
  const expression = `${owner}.${name}`;
  const view = {
    text: () => hex(device.peek(offset)),
    description: register.description,
    fields: () => placed.fields.map((field) => fieldItem(device, offset, field, expression)),
  };
  return { name, expression, datum: { type: WORD, location: inMemory(device.block.base + offset), view } };
}

function fieldItem(device: Device, offset: number, placed: PlacedField, owner: string): Item {
  const { name, low, field } = placed;
  const text = (): string => {
    const value = fieldValue(device.peek(offset), placed);
    const number = field.width > MAX_DECIMAL_WIDTH ? hex(value, Math.ceil(field.width / 4)) : String(value);
    const meaning = nameOfValue(field, value);
    return meaning === undefined ? number : `${number} (${meaning})`;
  };
  const enumerators: IntegerType['enumerators'] = () =>
    Object.entries(field.values ?? {}).map(([name, value]) => ({ name, value: BigInt(value) }));
  const place = { location: inMemory(device.block.base + offset), bitOffset: low, bitSize: field.width };
  const view = { text, description: describeField(field) };
  return { name, expression: `${owner}.${name}`, datum: { type: { ...WORD, enumerators }, ...place, view } };
}
