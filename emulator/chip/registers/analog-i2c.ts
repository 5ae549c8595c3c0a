import { register, repeat, ro, rw, stored, WORD, type Block } from '../declare';

export const ANALOG_BLOCKS = { ULP: 0x61, RFPLL: 0x62, BBPLL: 0x66, SAR_ADC: 0x69, TXRF: 0x6b, APLL: 0x6d } as const;
const { ULP, RFPLL, SAR_ADC, TXRF, APLL } = ANALOG_BLOCKS;

/** The settings behind the bus that have an effect: block, register, highest bit and lowest bit. */
export const ANALOG_SETTINGS = {
  BOD_THRESHOLD: [ULP, 5, 2, 0],
  RFPLL_CAPACITOR_LOW: [RFPLL, 1, 7, 0],
  RFPLL_CAPACITOR_HIGH: [RFPLL, 2, 4, 4],
  RFPLL_PROBE: [RFPLL, 8, 3, 0],
  SAR1_INITIAL_CODE_LOW: [SAR_ADC, 0, 7, 0],
  SAR1_INITIAL_CODE_HIGH: [SAR_ADC, 1, 3, 0],
  SAR2_INITIAL_CODE_LOW: [SAR_ADC, 3, 7, 0],
  SAR2_INITIAL_CODE_HIGH: [SAR_ADC, 4, 3, 0],
  TSENS_DAC: [SAR_ADC, 6, 3, 0],
  ENCAL_REF: [SAR_ADC, 7, 4, 4],
  SAR1_ENCAL_GND: [SAR_ADC, 7, 5, 5],
  SAR2_ENCAL_GND: [SAR_ADC, 7, 7, 7],
  TXRF_PROBE_SUPPLY: [TXRF, 9, 7, 7],
  APLL_OUTPUT_DIV: [APLL, 4, 4, 0],
  APLL_DSDM2: [APLL, 7, 5, 0],
  APLL_DSDM1: [APLL, 8, 7, 0],
  APLL_DSDM0: [APLL, 9, 7, 0],
} as const;

export const ANALOG_I2C_REGISTERS = {
  HOSTn_CTRL: register(
    0x00,
    'Reads or writes a register of an analog block',
    {
      BLOCK: rw([7, 0], 'The analog block', { values: ANALOG_BLOCKS }),
      REGISTER: rw([15, 8], 'The register in it'),
      DATA: rw([23, 16], 'The byte to write, or the byte read'),
      WRITE: rw(24, 'Writes rather than reads'),
      BUSY: ro(25, 'Always 0: a transfer takes no time'),
    },
    repeat(2, 4),
  ),
  ANA_CONF0: register(0x40, 'Starts and stops PLL calibration', { VALUE: stored.rw(WORD) }),
  ANA_CONFIG: register(0x44, 'Disconnects analog blocks from the bus', { VALUE: stored.rw(WORD) }),
  ANA_CONFIG2: register(0x48, 'Connects analog blocks to the bus', { VALUE: stored.rw(WORD) }),
  // The rest serve the radio. Their names are ours, and their meanings are inferred from their use.
  TX_OFFSET: register(0x4c, "Compares the transmitter's DC offsets with zero", {
    START: rw(1, 'Starts a comparison'),
    DONE: ro(24, 'Set as soon as it is started'),
    SIGNS: stored.ro([31, 30]),
  }),
  PROBE_CTRL: register(0x50, "The radio's own use of ADC2", {
    START: stored.rw(1),
    STATE: ro([26, 24], 'Always 7, for idle: a reading takes no time', { reset: 7 }),
  }),
  PROBEn_DATA: register(
    0x80,
    "One of the radio's readings from ADC2",
    { CODE: ro([12, 0], "The supply, the synthesiser's tuning voltage, or else the bias reference") },
    repeat(8, 4),
  ),
  CHANNEL_CTRL: register(0xc4, 'Tunes the synthesiser to a channel', {
    START: rw(8, 'Starts tuning'),
    DONE: ro(31, 'Set as soon as it is started'),
  }),
  CHANNEL_STATUS: register(0x168, 'Progress of tuning', {
    SETTINGS: stored.rw([30, 0]),
    BUSY: ro(31, 'Always 0: tuning takes no time'),
  }),
};

export const ANALOG_I2C: Block<typeof ANALOG_I2C_REGISTERS> = {
  name: 'ANALOG_I2C',
  description: 'Internal bus to the analog blocks',
  base: 0x3f40_e000,
  registers: ANALOG_I2C_REGISTERS,
};
