import type { PartSettings } from '../../config/parts';
import type { Simulation } from '../../core/simulation';
import type { Net } from '../net';
import { Button } from './button';
import { Encoder } from './encoder';
import { I2cDevice } from './i2c-device';
import { I2cEeprom } from './i2c-eeprom';
import { Led } from './led';
import { Potentiometer } from './potentiometer';
import { PulseSource } from './pulse-source';
import { SpiFlash } from './spi-flash';
import { Ssd1306 } from './ssd1306';
import { TwaiPeer } from './twai-peer';
import { Ws2812Strip } from './ws2812';

export type Part =
  | Button
  | Led
  | PulseSource
  | Encoder
  | Ws2812Strip
  | I2cEeprom
  | I2cDevice
  | Potentiometer
  | SpiFlash
  | Ssd1306
  | TwaiPeer;

const DEFAULT_OHMS = 10_000;

/** Wires a part to its nets. Wires and resistors leave nothing to look at or operate. */
export function createPart(sim: Simulation, settings: PartSettings, net: (pad: number) => Net): Part | undefined {
  switch (settings.type) {
    case 'wire':
      return undefined;
    case 'resistor': {
      const siemens = 1 / (settings.ohms ?? DEFAULT_OHMS);
      net(settings.pin).addDriver('a resistor', settings.pull === 'up' ? { pullUp: siemens } : { pullDown: siemens });
      return undefined;
    }
    case 'button':
      return new Button(settings, net(settings.pin));
    case 'led':
      return new Led(sim, settings, net(settings.pin));
    case 'pulse-source':
      return new PulseSource(sim, settings, net(settings.pin));
    case 'encoder':
      return new Encoder(sim, settings, [net(settings.pinA), net(settings.pinB)]);
    case 'ws2812':
      return new Ws2812Strip(sim, settings, net(settings.pin));
    case 'i2c-eeprom':
      return new I2cEeprom(sim, settings, { sda: net(settings.sda), scl: net(settings.scl) });
    case 'i2c-device':
      return new I2cDevice(sim, settings, { sda: net(settings.sda), scl: net(settings.scl) });
    case 'potentiometer':
      return new Potentiometer(sim, settings, net(settings.pin));
    case 'spi-flash': {
      const { sck, cs, mosi, miso, wp, hd } = settings;
      const data = [mosi, miso, wp, hd].map((pad) => (pad === undefined ? undefined : net(pad)));
      return new SpiFlash(sim, settings, { clock: net(sck), select: net(cs), data });
    }
    case 'i2c-ssd1306':
    case 'spi-ssd1306':
      return new Ssd1306(sim, settings, net);
    case 'twai-peer':
      return new TwaiPeer(sim, settings, { tx: net(settings.tx), rx: net(settings.rx) });
  }
}
