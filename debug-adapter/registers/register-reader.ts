import type { Block } from '../../emulator/chip/declare';
import { layoutOf } from '../../emulator/chip/register-layout';
import type { ChipReading } from '../../emulator/chip/summaries/reading';
import { summarise } from '../../emulator/chip/summaries/summarise';
import { sentence } from '../../emulator/chip/summaries/words';
import type { Device } from '../../emulator/core/peripheral';
import type { Machine } from '../../emulator/machine';
import type { BlockState } from '../protocol-registers';

type Values = ReadonlyMap<Device, readonly number[]>;

const valuesOf = (device: Device): number[] =>
  layoutOf(device.block.registers).map(({ offset }) => device.peek(offset));

/** Peeks at the blocks, and compares them with the stop before. */
export class RegisterReader {
  private readonly devices: readonly Device[];
  private readonly chip: ChipReading;
  private previous: Values;

  constructor({ bus: { peripherals }, clocks }: Machine) {
    this.devices = peripherals.devices;
    this.chip = {
      peek: ({ base }: Block, offset) => peripherals.peek(base + offset),
      hz: (clock) => clocks[clock].hz,
    };
    this.previous = this.peekAll();
  }

  /** For when the chip leaves a stop: changes count from here. */
  mark(): void {
    this.previous = this.peekAll();
  }

  read(expanded: readonly string[], countChanges: boolean): Record<string, BlockState> {
    const stateOf = (device: Device): BlockState => {
      const { block, gate } = device;
      const sleep = sentence([!gate.clocked && 'clock gated', gate.heldInReset && 'in reset'], '');
      const previous = this.previous.get(device) ?? [];
      return {
        summary: sleep || summarise(this.chip, block),
        isAsleep: sleep !== '',
        ...(countChanges && { changes: valuesOf(device).filter((value, index) => value !== previous[index]).length }),
        ...(expanded.includes(block.name) && { values: valuesOf(device), previous }),
      };
    };
    return Object.fromEntries(this.devices.map((device) => [device.block.name, stateOf(device)]));
  }

  private peekAll(): Values {
    return new Map(this.devices.map((device) => [device, valuesOf(device)]));
  }
}
