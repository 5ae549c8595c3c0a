// Espressif publishes no list of these registers. The names are ours, and the meanings are inferred from their use.
import { register, repeat, ro, rw, stored, WORD, type Block } from '../declare';

/** The bit on the calibration bus that shortens the delay of the analog filter. */
export const FAST_FILTER = { stage: 4, index: 2, mask: 0x20 } as const;

export const RADIO_FE_REGISTERS = {
  IQ_ESTIMATE: register(0x107c, "Averages the receiver's I and Q samples", {
    START: rw(1, 'Starts an estimate'),
  }),
  IQ_PRODUCTn: register(
    0x1080,
    'I and then Q, each multiplied by the two phases of the test tone and summed',
    { SUM: ro(WORD, 'That of a perfectly balanced receiver while the tone is on, and otherwise 0') },
    repeat(4, 4),
  ),
  PBUS_CTRL: register(0x1094, 'The bus that forces gains and switches during calibration', {
    START: rw(1, 'Sends the value'),
    STAGE: rw([5, 2], 'The stage of the receiver or the transmitter'),
    VALUE: rw([14, 6], "Only the filter's mode has an effect"),
    INDEX: rw([16, 15], "Which of the stage's values"),
  }),
  PBUS_STATUS: register(0x10a0, 'Progress of the bus', {
    BUSY: ro(31, 'Always 0: a transfer takes no time'),
  }),
  PBUS_READn: register(0x10a8, 'Values read from the bus', { VALUES: stored.ro([26, 0]) }, repeat(4, 4)),
  TONE: register(0x10b8, "The transmitter's test tone", { ENABLE: rw(18, 'The receiver hears it') }),
  IQ_SUMn: register(
    0x10dc,
    'The sum of I, of Q and of the power, from the estimate',
    { SUM: ro(WORD, 'Always 0: there is no offset and no noise') },
    repeat(3, 4),
  ),
  IQ_STATUS: register(0x1138, 'Progress of the estimate', { DONE: ro(16, 'Set as soon as it is started') }),
};

export const RADIO_FE: Block<typeof RADIO_FE_REGISTERS> = {
  name: 'RADIO_FE',
  description: "The radio's front end",
  base: 0x3f40_5000,
  registers: RADIO_FE_REGISTERS,
};

/** -96 dBm, in quarters of a decibel and ten bits. */
const QUIET_FLOOR = -96 * 4 + 1024;

export const RADIO_BB_REGISTERS = {
  NOISE_CONF: register(0x18, 'Measures the noise floor', {
    ASSUMED: stored.rw([14, 5]),
    START: stored.rw(23),
    DONE: ro(24, 'Always 1: a measurement takes no time', { reset: 1 }),
  }),
  NOISE_FLOOR: register(0x50, 'The measured noise floor', {
    LEVEL: ro([9, 0], 'Quarters of a decibel above -256 dBm; always -96 dBm', { reset: QUIET_FLOOR }),
    SETTINGS: stored.rw([31, 10]),
  }),
  POWER: register(0x1054, "Forces the baseband's memories on or off", { VALUE: stored.rw(WORD) }),
};

export const RADIO_BB: Block<typeof RADIO_BB_REGISTERS> = {
  name: 'RADIO_BB',
  description: "The radio's baseband",
  base: 0x3f41_c000,
  registers: RADIO_BB_REGISTERS,
};
