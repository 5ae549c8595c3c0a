import { describeField, nameOfValue } from '../../emulator/chip/field-text';
import { fieldValue, layoutOf, type PlacedField, type PlacedRegister } from '../../emulator/chip/register-layout';
import { hex } from '../../emulator/core/format';
import type { Device } from '../../emulator/core/peripheral';
import type { Value } from './value';

/** Wider fields read better in hexadecimal. */
const MAX_DECIMAL_WIDTH = 16;

/** A block, with its registers and their fields below it. All reads are peeks. */
export function blockValue(device: Device): Value {
  const { name, description, base, registers } = device.block;
  const expression = `$${name}`;
  const children = (): Value[] => layoutOf(registers).map((placed) => registerValue(device, placed, expression));
  return { name, text: `${description} at ${hex(base)}`, expression, children };
}

function registerValue(device: Device, { name, offset, register, fields }: PlacedRegister, owner: string): Value {
  const word = device.peek(offset);
  const expression = `${owner}.${name}`;
  const children = (): Value[] => fields.map((placed) => fieldOf(word, placed, expression));
  return { name, text: hex(word), type: register.description, expression, children };
}

function fieldOf(word: number, placed: PlacedField, owner: string): Value {
  const { width } = placed.field;
  const value = fieldValue(word, placed);
  const number = width > MAX_DECIMAL_WIDTH ? hex(value, Math.ceil(width / 4)) : String(value);
  const meaning = nameOfValue(placed.field, value);
  const text = meaning === undefined ? number : `${number} (${meaning})`;
  return { name: placed.name, text, type: describeField(placed.field), expression: `${owner}.${placed.name}` };
}
