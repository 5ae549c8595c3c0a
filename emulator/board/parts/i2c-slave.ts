import type { SettingsOf } from '../../config/parts';
import type { Timer } from '../../core/scheduler';
import type { Simulation } from '../../core/simulation';
import { HIGH, steady, type Level } from '../../core/waveform';
import { EdgeListener } from '../../core/wire';
import type { Net } from '../net';
import { partName } from './part-name';

export interface I2cBus {
  readonly sda: Net;
  readonly scl: Net;
}

/** What a device does with the bytes. */
export interface I2cTarget {
  /** After each START. True acknowledges the 7-bit address. */
  select(address: number): boolean;
  write(byte: number): void;
  read(): number;
  /** A STOP has ended a transfer to this device. */
  stop?(): void;
}

const PULL_SIEMENS = 1 / 4700;
const ACK_CLOCK = 9;

/** The bus side of an I2C device: it follows SCL and SDA edge by edge, and never stretches the clock. */
export class I2cSlave {
  private readonly state;
  private readonly outputDelay: Timer;

  constructor(
    sim: Simulation,
    settings: SettingsOf<'i2c-device' | 'i2c-eeprom' | 'i2c-ssd1306'>,
    private readonly bus: I2cBus,
    private readonly target: I2cTarget,
  ) {
    const pullUp = (settings.pullUps ?? true) ? PULL_SIEMENS : 0;
    const sda = bus.sda.addDriver(partName(settings), { data: HIGH, enable: HIGH, openDrain: true, pullUp });
    bus.scl.addDriver(partName(settings), { pullUp });
    this.state = sim.keep({
      phase: 'idle' as 'idle' | 'address' | 'write' | 'read',
      /** Rising edges of SCL in this byte. */
      clocks: 0,
      /** The bits seen on SDA, the latest lowest. */
      received: 0,
      sending: 0,
      output: 1,
    });
    // Everyone on the bus sees SCL fall before SDA answers.
    this.outputDelay = sim.timer(() => sda.drive(steady(this.state.output)));
    new EdgeListener(sim, bus.scl.wire, (level) => this.onClock(level)).listen(true);
    new EdgeListener(sim, bus.sda.wire, (level) => this.onData(level)).listen(true);
  }

  private onData(level: Level): void {
    const { state } = this;
    if (!this.bus.scl.level) return;
    if (level && state.phase === 'write') this.target.stop?.();
    state.phase = level ? 'idle' : 'address';
    state.clocks = 0;
    this.put(1);
  }

  private onClock(level: Level): void {
    const { state } = this;
    if (state.phase === 'idle') return;
    if (level) {
      state.received = ((state.received << 1) | this.bus.sda.level) & 0xff;
      state.clocks++;
    } else if (state.clocks === ACK_CLOCK - 1) {
      this.put(this.takeByte(state.received) ? 0 : 1);
    } else {
      if (state.clocks === ACK_CLOCK) this.beginByte();
      this.put(state.phase === 'read' ? (state.sending >> (7 - state.clocks)) & 1 : 1);
    }
  }

  /** True to acknowledge. */
  private takeByte(byte: number): boolean {
    const { state, target } = this;
    if (state.phase === 'read') return false;
    if (state.phase === 'write') target.write(byte);
    else state.phase = !target.select(byte >> 1) ? 'idle' : byte & 1 ? 'read' : 'write';
    return state.phase !== 'idle';
  }

  private beginByte(): void {
    const { state } = this;
    state.clocks = 0;
    if (state.phase !== 'read') return;
    const wasAcknowledged = (state.received & 1) === 0;
    if (wasAcknowledged) state.sending = this.target.read();
    else state.phase = 'idle';
  }

  private put(level: number): void {
    if (level === this.state.output) return;
    this.state.output = level;
    this.outputDelay.after(1);
  }
}
