import { fieldValue, layoutOf, type PlacedRegister } from '../../emulator/chip/register-layout';
import type { Device } from '../../emulator/core/peripheral';
import type { Machine } from '../../emulator/machine';

/** Peeks at a block's fields by the names that a person sees. */
export class BlockReader {
  constructor(readonly device: Device) {}

  static named(machine: Machine, name: string): BlockReader {
    const device = machine.bus.peripherals.devices.find(({ block }) => block.name === name);
    if (!device) throw new Error(`The chip has no block ${name}.`);
    return new BlockReader(device);
  }

  get gate(): 'open' | 'gated' | 'reset' {
    const { clocked, heldInReset } = this.device.gate;
    return !clocked ? 'gated' : heldInReset ? 'reset' : 'open';
  }

  field(registerName: string, name: string): number {
    const { offset, fields } = this.register(registerName);
    const field = fields.find((each) => each.name === name);
    if (!field) throw new Error(`${this.device.block.name}.${registerName} has no field ${name}.`);
    return fieldValue(this.device.peek(offset), field);
  }

  fields<Name extends string>(registerName: string, ...names: Name[]): Record<Name, number> {
    return Object.fromEntries(names.map((name) => [name, this.field(registerName, name)])) as Record<Name, number>;
  }

  /** The names of the fields that are not 0. */
  setFields(registerName: string): string[] {
    const { offset, fields } = this.register(registerName);
    const word = this.device.peek(offset);
    return fields.filter(({ mask }) => (word & mask) !== 0).map(({ name }) => name);
  }

  private register(name: string): PlacedRegister {
    const register = layoutOf(this.device.block.registers).find((each) => each.name === name);
    if (!register) throw new Error(`${this.device.block.name} has no register ${name}.`);
    return register;
  }
}
