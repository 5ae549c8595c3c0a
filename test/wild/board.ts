import { MATRIX_INPUTS, MATRIX_OUTPUTS } from '../../emulator/chip/signals';
import type { PartSettings } from '../../emulator/config/parts';
import type { Input } from '../../emulator/inputs';
import { AS_GPIO, INPUT, inSelectOf, muxOf, outSelectOf, pinOf, PULL_UP } from '../support/pin-bench';
import type { Action } from './actions';
import type { WildRandom } from './values';

const [CLOCK, DATA_OUT, DATA_IN, SELECT] = [1, 2, 3, 4];
const WIRED_PADS = [CLOCK, DATA_OUT, DATA_IN, SELECT, 5, 6, 17, 18];
const THROUGH_MATRIX = 1 << 7;

/** Where the signals' names do not begin with the block's. */
const SIGNAL_PREFIXES: Record<string, string> = {
  UART0: 'U0',
  UART1: 'U1',
  UHCI0: 'U1',
  I2C0: 'I2CEXT0',
  I2C1: 'I2CEXT1',
  SPI2: 'FSPI',
  TWAI: 'CAN',
  DEDICATED_GPIO: 'PRO_ALONEGPIO',
  GPIO: 'SIG_FUNC',
};

/** The parts are on the pads that the signals of a bus mostly go to, so that some conversations get far. */
export function randomParts(random: WildRandom): PartSettings[] {
  const i2c = { scl: CLOCK, sda: DATA_OUT };
  const spi = { sck: CLOCK, mosi: DATA_OUT, cs: SELECT };
  const hz = () => random.pick([1e3, 1e5, 1e6, 7e6]);
  const parts: PartSettings[] = [
    { type: 'wire', pins: [DATA_OUT, DATA_IN] },
    { type: 'wire', pins: [5, 17] },
    { type: 'i2c-eeprom', ...i2c, writeMs: 0 },
    { type: 'i2c-device', ...i2c, address: 0x7f >> 1 },
    { type: 'i2c-ssd1306', ...i2c },
    { type: 'spi-flash', ...spi, miso: DATA_IN },
    { type: 'spi-ssd1306', ...spi, dc: 5 },
    { type: 'ws2812', pin: DATA_OUT, count: 3 },
    { type: 'led', pin: random.pick(WIRED_PADS) },
    { type: 'pulse-source', pin: random.pick(WIRED_PADS), hz: hz() },
    { type: 'pulse-source', pin: CLOCK, hz: hz(), count: 500 },
    { type: 'twai-peer', id: 'peer', tx: DATA_OUT, rx: DATA_IN, bitRate: 1e6 },
    { type: 'encoder', id: 'knob', pinA: 5, pinB: 6 },
  ];
  return parts.filter(() => random.oneIn(4));
}

function padFor(random: WildRandom, signal: string) {
  if (random.oneIn(5)) return random.pick(WIRED_PADS);
  if (/(CLK|SCL|BCK)$/.test(signal)) return CLOCK;
  if (/(SPID|_D|SDA|TXD?|DATA23|SIG0)$/.test(signal)) return DATA_OUT;
  if (/(Q|RXD?|DATA15)$/.test(signal)) return DATA_IN;
  return /(CS0|WS)$/.test(signal) ? SELECT : random.pick([5, 6, 17, 18]);
}

/** Takes a block's signals to and from the wired pads, with the odd inversion. */
export function randomRoutes(random: WildRandom, block: string): Action[] {
  const write = (name: string, address: number, value: number): Action => {
    return { kind: 'write', name, address, value, kept: 0 };
  };
  const isOwn = ({ name }: { name: string }) => name.startsWith(SIGNAL_PREFIXES[block] ?? block);
  const pads = new Map<string, number>();
  // With all on two pads, outputs feed back into inputs.
  const isTangled = random.oneIn(4);
  const choosePad = (name: string) => (isTangled ? random.pick([DATA_IN, SELECT]) : padFor(random, name));
  const padOf = (name: string) => pads.get(name) ?? pads.set(name, choosePad(name)).get(name)!;
  const inverts = (bit: number) => +random.oneIn(isTangled ? 2 : 8) << bit;
  return [
    ...MATRIX_OUTPUTS.filter(isOwn)
      .filter(() => !isTangled || random.oneIn(2))
      .reverse()
      .flatMap(({ name, index }) => {
        const pad = padOf(name);
        const isOpenDrain = name.startsWith('I2C') !== random.oneIn(10);
        return [
          write(`pad ${pad} open drain`, pinOf(pad), +isOpenDrain << 2),
          write(`${name} to pad ${pad}`, outSelectOf(pad), index | inverts(9)),
        ];
      }),
    ...MATRIX_INPUTS.filter(isOwn).map(({ name, index }) =>
      write(`${name} from pad ${padOf(name)}`, inSelectOf(index), padOf(name) | THROUGH_MATRIX | inverts(6)),
    ),
    ...WIRED_PADS.map((pad) => write(`pad ${pad} as GPIO`, muxOf(pad), AS_GPIO | INPUT | PULL_UP)),
  ];
}

export function randomInput(random: WildRandom, parts: readonly PartSettings[]): Input {
  const pin = random.pick(WIRED_PADS);
  const has = (id: string) => parts.some((part) => part.id === id);
  if (has('knob') && random.oneIn(4))
    return { kind: 'encoder', id: 'knob', steps: random.between(-9, 9), stepTime: 4 + random.scaled(16) };
  if (has('peer') && random.oneIn(3)) {
    const dlc = random.between(0, 8);
    const frame = { identifier: random.scaled(11), isExtended: random.oneIn(2), isRemote: false, dlc };
    return { kind: 'twai-frame', id: 'peer', frame: { ...frame, data: random.bytes(dlc) } };
  }
  return random.pick<Input>([
    ...random.many(4, (): Input => ({ kind: 'pin', pin, level: random.pick([0, 1, 'float', 'float'] as const) })),
    { kind: 'voltage', pin, volts: random.between(0, 33) / 10 },
    { kind: 'touch', pin: random.between(1, 14), touched: random.oneIn(2) },
    { kind: 'temperature', celsius: random.between(-40, 125) },
    { kind: 'supply', volts: random.pick([3.3, 3.3, 2.3]) },
    { kind: 'serial', bytes: random.bytes(random.scaled(6)), fromTool: random.oneIn(3) },
  ]);
}
