/** The signals of the GPIO matrix, by the manual's names in upper case and less `_in` and `_out`. */
import { range } from './pads';

export interface MatrixSignal {
  readonly name: string;
  readonly index: number;
}

export interface MatrixInput extends MatrixSignal {
  /** What the peripheral sees while no pad is routed to it. */
  readonly unroutedLevel: 0 | 1;
}

/** Runs of consecutive signals, by the index of the first. */
type Runs = Readonly<Record<number, string>>;

const numbered = (stem: string, first: number, last: number): string =>
  range(first, last)
    .map((number) => stem + number)
    .join(' ');

const BOTH_WAYS: Runs = {
  0: 'SPIQ SPID SPIHD SPIWP',
  7: `${numbered('SPID', 4, 7)} SPIDQS`,
  23: 'I2S0O_BCK',
  25: 'I2S0O_WS',
  27: 'I2S0I_BCK I2S0I_WS I2CEXT0_SCL I2CEXT0_SDA',
  72: 'SPI3_CLK SPI3_Q SPI3_D SPI3_HD SPI3_CS0',
  95: 'I2CEXT1_SCL I2CEXT1_SDA',
  108: `FSPICLK FSPIQ FSPID FSPIHD FSPIWP ${numbered('FSPIIO', 4, 7)} FSPICS0`,
  127: 'SUBSPIQ SUBSPID SUBSPIHD SUBSPIWP',
  167: `${numbered('SUBSPID', 4, 7)} SUBSPIDQS`,
  223: numbered('SIG_FUNC', 223, 227),
  235: numbered('PRO_ALONEGPIO', 0, 7),
};

const INPUTS: Runs = {
  14: 'U0RXD U0CTS U0DSR U1RXD U1CTS',
  21: 'U1DSR',
  39: range(0, 3)
    .map((unit) => `PCNT_SIG_CH0_${unit} PCNT_SIG_CH1_${unit} PCNT_CTRL_CH0_${unit} PCNT_CTRL_CH1_${unit}`)
    .join(' '),
  61: 'USB_EXTPHY_VP USB_EXTPHY_VM USB_EXTPHY_RCV',
  64: 'USB_OTG_IDDIG USB_OTG_AVALID USB_SRP_BVALID USB_OTG_VBUSVALID USB_SRP_SESSEND',
  83: numbered('RMT_SIG', 0, 3),
  123: 'CAN_RX',
  143: numbered('I2S0I_DATA', 0, 15),
  193: 'I2S0I_H_SYNC I2S0I_V_SYNC I2S0I_H_ENABLE',
};

const OUTPUTS: Runs = {
  4: 'SPICLK SPICS0 SPICS1',
  14: 'U0TXD U0RTS U0DTR U1TXD U1RTS',
  21: 'U1DTR',
  39: 'GPIO_WLAN_PRIO GPIO_WLAN_ACTIVE',
  61: 'USB_EXTPHY_OEN USB_EXTPHY_SPEED USB_EXTPHY_VPO USB_EXTPHY_VMO USB_EXTPHY_SUSPND',
  66: 'USB_OTG_IDPULLUP USB_OTG_DPPULLDOWN USB_OTG_DMPULLDOWN USB_OTG_DRVVBUS USB_SRP_CHRGVBUS USB_SRP_DISCHRGVBUS',
  77: `SPI3_CS1 SPI3_CS2 ${numbered('LEDC_LS_SIG', 0, 7)} ${numbered('RMT_SIG', 0, 3)}`,
  100: numbered('GPIO_SD', 0, 7),
  118: `${numbered('FSPICS', 1, 5)} CAN_TX CAN_BUS_OFF_ON CAN_CLKOUT SUBSPICLK`,
  131: 'SUBSPICS0 SUBSPICS1 FSPIDQS FSPI_HSYNC FSPI_VSYNC FSPI_DE FSPICD',
  139: 'SPI3_CD SPI3_DQS',
  143: numbered('I2S0O_DATA', 0, 23),
  215: numbered('ANT_SEL', 0, 7),
  251: 'CLK_I2S',
};

const HIGH_WHEN_UNROUTED = ['I2CEXT0_SCL', 'I2CEXT0_SDA', 'I2CEXT1_SCL', 'I2CEXT1_SDA', 'CAN_RX'];

function unroll(runs: Runs): MatrixSignal[] {
  return Object.entries({ ...BOTH_WAYS, ...runs }).flatMap(([first, names]) =>
    names.split(' ').map((name, offset) => ({ name, index: Number(first) + offset })),
  );
}

export const MATRIX_INPUTS: readonly MatrixInput[] = unroll(INPUTS).map((signal) => ({
  ...signal,
  unroutedLevel: HIGH_WHEN_UNROUTED.includes(signal.name) ? 1 : 0,
}));

export const MATRIX_OUTPUTS: readonly MatrixSignal[] = unroll(OUTPUTS);

/** Each of these inputs is wired straight to the output of the same name, to take one pad to another. */
export const LOOP_SIGNALS: readonly string[] = BOTH_WAYS[223].split(' ');

function finder<S extends MatrixSignal>(signals: readonly S[]): (name: string) => S | undefined {
  const byName = new Map(signals.map((signal) => [signal.name, signal]));
  return (name) => byName.get(name.toUpperCase());
}

/** In any case of letters. */
export const findInput = finder(MATRIX_INPUTS);
export const findOutput = finder(MATRIX_OUTPUTS);
