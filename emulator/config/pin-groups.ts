/** The functions of pins, by the peripheral that they belong to. */
import { range } from '../chip/pads';
import { PIN_FUNCTIONS } from './pins';

export interface PinGroup {
  readonly name: string;
  /** What most uses of it need. */
  readonly usual: readonly string[];
  /** The usual ones first. */
  readonly signals: readonly string[];
}

const byName = (a: string, b: string): number => a.localeCompare(b, 'en', { numeric: true });

function group(name: string, pattern: RegExp, usualNames = ''): PinGroup {
  const usual = usualNames.split(' ').filter(Boolean);
  const others = PIN_FUNCTIONS.filter((each) => pattern.test(each) && !usual.includes(each));
  return { name, usual, signals: [...usual, ...others.sort(byName)] };
}

const KNOWN: readonly PinGroup[] = [
  ...[0, 1].map((n) => group(`UART${n}`, new RegExp(`^U${n}`), `U${n}TXD U${n}RXD`)),
  ...[0, 1].map((n) => group(`I2C${n}`, new RegExp(`^I2CEXT${n}`), `I2CEXT${n}_SDA I2CEXT${n}_SCL`)),
  group('SPI2', /^FSPI/, 'FSPICLK FSPID FSPIQ FSPICS0'),
  group('SPI3', /^SPI3_/, 'SPI3_CLK SPI3_D SPI3_Q SPI3_CS0'),
  group('LEDC', /^LEDC_/, 'LEDC_LS_SIG0'),
  group('RMT', /^RMT_/, 'RMT_SIG0'),
  ...range(0, 3).map((n) => group(`PCNT${n}`, new RegExp(`^PCNT_.*_${n}$`), `PCNT_SIG_CH0_${n}`)),
  group('I2S out', /^I2S0O_|^CLK_I2S$/, 'I2S0O_BCK I2S0O_WS I2S0O_DATA23'),
  group('I2S in', /^I2S0I_/, 'I2S0I_BCK I2S0I_WS I2S0I_DATA15'),
  group('TWAI', /^CAN_/, 'CAN_TX CAN_RX'),
  group('USB', /^USB_/, 'USB_DM USB_DP'),
  ...[1, 2].map((n) => group(`ADC${n}`, new RegExp(`^ADC${n}_`), `ADC${n}_CH0`)),
  group('DAC', /^DAC_/, 'DAC_1'),
  group('Touch', /^TOUCH/, 'TOUCH1'),
  group('Sigma-delta', /^GPIO_SD/, 'GPIO_SD0'),
  group('Dedicated GPIO', /^PRO_ALONEGPIO/, 'PRO_ALONEGPIO0'),
  group('JTAG', /^MT/, 'MTCK MTDO MTDI MTMS'),
  group('32 kHz crystal', /^XTAL_32K/, 'XTAL_32K_P XTAL_32K_N'),
  group('Clock out', /^CLK_OUT/, 'CLK_OUT1'),
  group('Memory SPI', /^(?:SUB)?SPI(?!3)/),
];

const listed = ['input', 'output', ...KNOWN.flatMap(({ signals }) => signals)];

/** Every function but `input` and `output` is in one group. */
export const PIN_GROUPS: readonly PinGroup[] = [
  ...KNOWN,
  { name: 'Other', usual: [], signals: PIN_FUNCTIONS.filter((name) => !listed.includes(name)).sort(byName) },
];

const ROLES: readonly (readonly [RegExp, string])[] = [
  [/^FSPID$|^SPI3_D$/, 'MOSI'],
  [/^FSPIQ$|^SPI3_Q$/, 'MISO'],
  [/^I2S0O_DATA23$|^I2S0I_DATA15$/, 'serial data'],
  [/^CLK_I2S$/, 'MCLK'],
];

/** With the name that data sheets of other parts use, where that is not plain. */
export function describeSignal(signal: string): string {
  const role = ROLES.find(([pattern]) => pattern.test(signal))?.[1];
  return role ? `${signal} (${role})` : signal;
}
