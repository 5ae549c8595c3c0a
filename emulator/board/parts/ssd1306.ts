import type { SettingsOf } from '../../config/parts';
import { i2cAddresses } from '../../config/wiring';
import type { Simulation } from '../../core/simulation';
import { EdgeListener } from '../../core/wire';
import { bitAt } from '../../peripherals/serial-shift/bit-stream';
import { Shifter } from '../../peripherals/serial-shift/shifter';
import type { Net } from '../net';
import { I2cSlave } from './i2c-slave';
import { partHost } from './part-host';
import { Ssd1306Controller } from './ssd1306-controller';

const DEFAULT_HEIGHT = 64;
/** Bits of I2C's control byte: only one byte follows it, and what follows is data. */
const [CONTINUATION, IS_DATA] = [0x80, 0x40];
/** The status byte's only defined bit. */
const DISPLAY_OFF = 0x40;
/** Each cycle samples MOSI and then D/C. */
const SPI_BYTE = Object.freeze({ cycles: 8, sampleLevel: 1, receive: [0, 1] } as const);

/** An OLED module on I2C or on four-wire SPI. */
export class Ssd1306 {
  readonly display: Ssd1306Controller;

  constructor(
    sim: Simulation,
    readonly settings: SettingsOf<'i2c-ssd1306' | 'spi-ssd1306'>,
    net: (pad: number) => Net,
  ) {
    this.display = new Ssd1306Controller(sim, settings.height ?? DEFAULT_HEIGHT);
    if (settings.type === 'i2c-ssd1306') this.connectI2c(sim, settings, net);
    else this.connectSpi(sim, settings, net);
  }

  private write(byte: number, isData: number): void {
    if (isData) this.display.writeData(byte);
    else this.display.writeCommand(byte);
  }

  private connectI2c(sim: Simulation, settings: SettingsOf<'i2c-ssd1306'>, net: (pad: number) => Net): void {
    const state = sim.keep({ control: undefined as number | undefined });
    const bus = { sda: net(settings.sda), scl: net(settings.scl) };
    new I2cSlave(sim, settings, bus, {
      select: (address) => {
        state.control = undefined;
        return i2cAddresses(settings).includes(address);
      },
      write: (byte) => {
        const { control } = state;
        if (control === undefined) return void (state.control = byte);
        this.write(byte, control & IS_DATA);
        if (control & CONTINUATION) state.control = undefined;
      },
      read: () => (this.display.power === 'off' ? DISPLAY_OFF : 0),
    });
  }

  private connectSpi(sim: Simulation, settings: SettingsOf<'spi-ssd1306'>, net: (pad: number) => Net): void {
    const [select, reset] = [settings.cs, settings.reset].map((pad) => (pad === undefined ? undefined : net(pad).wire));
    const shifter: Shifter = new Shifter(partHost(sim), {
      clock: net(settings.sck).wire,
      inputs: [net(settings.mosi).wire, net(settings.dc).wire],
      drive: () => {},
      done: ({ received }) => {
        let byte = 0;
        for (let cycle = 0; cycle < SPI_BYTE.cycles; cycle++) byte = (byte << 1) | bitAt(received, 2 * cycle);
        this.write(byte, bitAt(received, 2 * SPI_BYTE.cycles - 1));
        shifter.start(SPI_BYTE);
      },
    });
    const restart = (): void => {
      shifter.stop();
      if (reset?.level === 0) this.display.reset();
      else if (select?.level !== 1) shifter.start(SPI_BYTE);
    };
    for (const wire of [select, reset]) if (wire) new EdgeListener(sim, wire, restart).listen(true);
    restart();
  }
}
