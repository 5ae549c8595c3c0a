import type { SettingsOf } from '../../config/parts';
import type { Simulation } from '../../core/simulation';
import { I2cSlave, type I2cBus, type I2cTarget } from './i2c-slave';

const REGISTER_COUNT = 256;

/** The usual register device: the first byte written picks a register, and each further byte moves on by one. */
export class I2cDevice implements I2cTarget {
  private readonly state;
  private readonly listeners: ((byte: number) => void)[] = [];

  constructor(
    sim: Simulation,
    readonly settings: SettingsOf<'i2c-device'>,
    bus: I2cBus,
  ) {
    this.state = sim.keep({ registers: new Uint8Array(REGISTER_COUNT), pointer: 0, awaitsPointer: false });
    for (const [number, value] of Object.entries(settings.registers ?? {})) this.registers[Number(number)] = value;
    new I2cSlave(sim, settings, bus, this);
  }

  get registers(): Uint8Array {
    return this.state.registers;
  }

  /** Called with each byte that it is sent after its address. */
  onWrite(listener: (byte: number) => void): void {
    this.listeners.push(listener);
  }

  select(address: number): boolean {
    this.state.awaitsPointer = true;
    return address === this.settings.address;
  }

  write(byte: number): void {
    const { state } = this;
    if (state.awaitsPointer) state.pointer = byte;
    else state.registers[this.advance()] = byte;
    state.awaitsPointer = false;
    for (const listener of this.listeners) listener(byte);
  }

  read(): number {
    return this.state.registers[this.advance()];
  }

  private advance(): number {
    const { pointer } = this.state;
    this.state.pointer = (pointer + 1) % REGISTER_COUNT;
    return pointer;
  }
}
