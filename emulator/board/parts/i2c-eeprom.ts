import { eepromLayout, type EepromLayout } from '../../config/wiring';
import type { SettingsOf } from '../../config/parts';
import type { Simulation } from '../../core/simulation';
import { fromMilliseconds } from '../../core/time';
import { I2cSlave, type I2cBus, type I2cTarget } from './i2c-slave';

const ERASED = 0xff;
const DEFAULT_WRITE_MS = 5;

/** A 24Cxx. A write wraps inside its page and is stored at STOP, after which the chip does not answer for a while. */
export class I2cEeprom implements I2cTarget {
  private readonly layout: EepromLayout;
  private readonly state;

  constructor(
    private readonly sim: Simulation,
    readonly settings: SettingsOf<'i2c-eeprom'>,
    bus: I2cBus,
  ) {
    this.layout = eepromLayout(settings);
    this.state = sim.keep({
      memory: new Uint8Array(this.layout.bytes).fill(ERASED),
      pointer: 0,
      /** The word address so far, and how many of its bytes are still to come. */
      incoming: 0,
      awaitedBytes: 0,
      /** A copy of the page being written. */
      page: undefined as Uint8Array | undefined,
      busyUntil: 0,
    });
    new I2cSlave(sim, settings, bus, this);
  }

  get memory(): Uint8Array {
    return this.state.memory;
  }

  select(address: number): boolean {
    const { state, layout } = this;
    state.page = undefined;
    state.incoming = layout.addresses.indexOf(address);
    state.awaitedBytes = layout.pointerBytes;
    return state.incoming >= 0 && this.sim.now >= state.busyUntil;
  }

  write(byte: number): void {
    const { state, pageStart } = this;
    const { bytes, pageBytes } = this.layout;
    if (state.awaitedBytes > 0) {
      state.incoming = (state.incoming << 8) | byte;
      if (--state.awaitedBytes === 0) state.pointer = state.incoming % bytes;
      return;
    }
    state.page ??= state.memory.slice(pageStart, pageStart + pageBytes);
    state.page[state.pointer - pageStart] = byte;
    state.pointer = pageStart + ((state.pointer + 1) % pageBytes);
  }

  read(): number {
    const { memory, pointer } = this.state;
    this.state.pointer = (pointer + 1) % memory.length;
    return memory[pointer];
  }

  stop(): void {
    const { state } = this;
    if (!state.page) return;
    state.memory.set(state.page, this.pageStart);
    state.busyUntil = this.sim.now + fromMilliseconds(this.settings.writeMs ?? DEFAULT_WRITE_MS);
  }

  private get pageStart(): number {
    return this.state.pointer - (this.state.pointer % this.layout.pageBytes);
  }
}
