import * as z from 'zod';
import { PADS } from '../chip/pads';
import { quote } from './diagnostics';
import { choice, integer, level, numberBetween, parseInteger, pin } from './values';

const id = z
  .string()
  .min(1, { error: 'Give a name that is not empty.' })
  .optional()
  .describe('Its name in scenarios and views');
const byte = integer(0, 0xff);

const i2c = {
  id,
  sda: pin,
  scl: pin,
  pullUps: z.boolean().optional().describe('It has its own 4.7 kilohm pull-ups, as modules do; true by default'),
};
const i2cAddress = integer(0x08, 0x77, 'a 7-bit address from "0x08" to "0x77", without the read/write bit');

const displayHeight = choice([32, 64]).optional().describe('Rows of 128 pixels; 64 by default');

const registerValues = z.record(z.string(), byte).superRefine((registers, context) => {
  for (const key of Object.keys(registers)) {
    if ((parseInteger(key) ?? Infinity) <= 0xff) continue;
    const message = `${quote(key)} is not a register number. Give one from "0x00" to "0xFF".`;
    context.addIssue({ code: 'custom', path: [key], message, params: { atKey: true } });
  }
});

const partByType = z.discriminatedUnion('type', [
  z
    .strictObject({
      type: z.literal('wire'),
      id,
      pins: z
        .array(pin)
        .min(2, { error: 'Give at least two pins.' })
        .max(PADS.length, { error: 'Give each pin once.' }),
    })
    .describe('Joins pins into one net'),
  z
    .strictObject({
      type: z.literal('resistor'),
      id,
      pin,
      pull: choice(['up', 'down']),
      ohms: numberBetween(1, 1e8).optional().describe('10000 by default'),
    })
    .describe('A resistor to 3.3 V or to ground'),
  z
    .strictObject({
      type: z.literal('button'),
      id,
      pin,
      activeLevel: level.optional().describe('The level that pressing it gives; 0 by default'),
    })
    .describe('A push button, open until pressed'),
  z
    .strictObject({
      type: z.literal('led'),
      id,
      pin,
      activeLevel: level.optional().describe('The level that lights it; 1 by default'),
      color: choice(['red', 'orange', 'yellow', 'green', 'blue', 'white']).optional(),
    })
    .describe('An LED with its series resistor'),
  z
    .strictObject({
      type: z.literal('pulse-source'),
      id,
      pin,
      hz: numberBetween(0.001, 80e6),
      dutyPercent: numberBetween(0, 100).optional().describe('The share of each period that is high; 50 by default'),
      count: integer(1, 1e9).optional().describe('How many pulses; endless by default'),
      startMs: numberBetween(0, 1e9).optional().describe('When the first period begins; 0 by default'),
    })
    .describe('A square wave'),
  z
    .strictObject({ type: z.literal('encoder'), id, pinA: pin, pinB: pin })
    .describe('A quadrature encoder with pull-ups'),
  z
    .strictObject({
      type: z.literal('ws2812'),
      id,
      pin,
      count: integer(1, 4096).optional().describe('LEDs; 1 by default'),
    })
    .describe('A strip of WS2812 LEDs'),
  z
    .strictObject({
      type: z.literal('i2c-eeprom'),
      ...i2c,
      address: i2cAddress.optional().describe('"0x50" by default'),
      bytes: choice([128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536]).optional().describe('256 by default'),
      pageBytes: choice([8, 16, 32, 64, 128]).optional().describe('By default, what a 24Cxx of that size has'),
      writeMs: numberBetween(0, 1000).optional().describe('How long a write keeps it busy; 5 by default'),
    })
    .describe('A 24Cxx EEPROM'),
  z
    .strictObject({
      type: z.literal('i2c-device'),
      ...i2c,
      address: i2cAddress,
      registers: registerValues.optional().describe('Initial values by register number; the others are 0'),
    })
    .describe('An I2C device with 256 registers of one byte'),
  z
    .strictObject({
      type: z.literal('potentiometer'),
      id,
      pin,
      percent: numberBetween(0, 100).optional().describe('Where the wiper starts, from ground; 50 by default'),
      ohms: numberBetween(1, 1e8).optional().describe('Of the whole track; 10000 by default'),
    })
    .describe('A potentiometer between 3.3 V and ground'),
  z
    .strictObject({
      type: z.literal('spi-flash'),
      id,
      sck: pin,
      mosi: pin,
      miso: pin,
      cs: pin,
      wp: pin.optional().describe('Only for quad transfers'),
      hd: pin.optional().describe('Only for quad transfers'),
      sizeMB: choice([1, 2, 4, 8, 16]).optional().describe('1 by default'),
    })
    .describe('A serial NOR flash chip'),
  z
    .strictObject({
      type: z.literal('i2c-ssd1306'),
      ...i2c,
      address: i2cAddress.optional().describe('"0x3C" by default'),
      height: displayHeight,
    })
    .describe('An SSD1306 OLED display on I2C'),
  z
    .strictObject({
      type: z.literal('spi-ssd1306'),
      id,
      sck: pin,
      mosi: pin,
      dc: pin,
      cs: pin.optional().describe('Without it, the display is always selected'),
      reset: pin.optional().describe('Active low'),
      height: displayHeight,
    })
    .describe('An SSD1306 OLED display on four-wire SPI'),
  z
    .strictObject({
      type: z.literal('twai-peer'),
      id,
      tx: pin,
      rx: pin,
      bitRate: integer(1000, 1e6, 'bits per second from 1000 to 1000000').optional().describe('500000 by default'),
    })
    .describe("A CAN transceiver on the chip's TX and RX pins, and another node on its bus"),
]);

function withPlainType(part: unknown): unknown {
  const hasType = typeof part === 'object' && part !== null && 'type' in part && typeof part.type === 'string';
  return hasType ? { ...part, type: String(part.type).trim().toLowerCase() } : part;
}

export const partSchema = z.preprocess(withPlainType, partByType);

export type PartSettings = z.output<typeof partSchema>;
export type PartType = PartSettings['type'];
export type SettingsOf<T extends PartType> = Extract<PartSettings, { type: T }>;
