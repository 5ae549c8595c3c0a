import { interruptRegisters, register, repeat, ro, rw, stored, WORD, type Block } from '../declare';

const UNITS = repeat(4, 0x0c);
const EDGE_MODE = { values: { IGNORE: 0, INCREMENT: 1, DECREMENT: 2 }, ...repeat(2, 8) };
const CONTROL_MODE = { values: { KEEP: 0, INVERT: 1, INHIBIT: 2 }, ...repeat(2, 8) };

export const PCNT_REGISTERS = {
  Un_CONF0: register(
    0x00,
    'What the unit counts and watches',
    {
      FILTER_THRES: rw([9, 0], 'Pulses shorter than this many APB cycles are ignored', { reset: 16 }),
      FILTER_EN: rw(10, 'Filters all four inputs', { reset: 1 }),
      THR_ZERO_EN: rw(11, 'Reaching zero is an event', { reset: 1 }),
      THR_H_LIM_EN: rw(12, 'Reaching the high limit is an event', { reset: 1 }),
      THR_L_LIM_EN: rw(13, 'Reaching the low limit is an event', { reset: 1 }),
      THR_THRESn_EN: rw(14, 'Reaching the threshold is an event', repeat(2, 1)),
      CHn_NEG_MODE: rw([17, 16], 'What a falling edge does', EDGE_MODE),
      CHn_POS_MODE: rw([19, 18], 'What a rising edge does', EDGE_MODE),
      CHn_HCTRL_MODE: rw([21, 20], 'How a high control input changes that', CONTROL_MODE),
      CHn_LCTRL_MODE: rw([23, 22], 'How a low control input changes that', CONTROL_MODE),
    },
    UNITS,
  ),
  Un_CONF1: register(
    0x04,
    'Thresholds',
    { CNT_THRESn: rw([15, 0], 'A signed count to watch for', repeat(2, 16)) },
    UNITS,
  ),
  Un_CONF2: register(
    0x08,
    'Limits',
    {
      CNT_H_LIM: rw([15, 0], 'Counting up to this clears the count'),
      CNT_L_LIM: rw([31, 16], 'Counting down to this signed value clears the count'),
    },
    UNITS,
  ),
  Un_CNT: register(0x30, 'Count', { PULSE_CNT: ro([15, 0], 'Signed') }, repeat(4, 4)),
  ...interruptRegisters(
    { raw: 0x40, status: 0x44, enable: 0x48, clear: 0x4c },
    { CNT_THR_EVENT_Un: ro(0, 'The unit reached a watch point', repeat(4, 1)) },
  ),
  Un_STATUS: register(
    0x50,
    'The watch points of the last event',
    {
      CNT_THR_ZERO_MODE: ro([1, 0], 'Where the count stands against zero', {
        values: { ZERO_FROM_ABOVE: 0, ZERO_FROM_BELOW: 1, NEGATIVE: 2, POSITIVE: 3 },
      }),
      CNT_THR_THRESn_LAT: ro(3, 'The threshold', repeat(2, -1)),
      CNT_THR_L_LIM_LAT: ro(4, 'The low limit'),
      CNT_THR_H_LIM_LAT: ro(5, 'The high limit'),
      CNT_THR_ZERO_LAT: ro(6, 'Zero'),
    },
    repeat(4, 4),
  ),
  CTRL: register(0x60, 'Clears and pauses the units', {
    PULSE_CNT_RST_Un: rw(0, 'Holds the count at zero', { reset: 1, ...repeat(4, 2) }),
    CNT_PAUSE_Un: rw(1, 'Holds the count', repeat(4, 2)),
    CLK_EN: stored.rw(16),
  }),
  DATE: register(0xfc, 'Hardware version', { DATE: stored.rw(WORD, { reset: 0x19072601 }) }),
};

export const PCNT: Block<typeof PCNT_REGISTERS> = {
  name: 'PCNT',
  description: 'Pulse counter',
  base: 0x3f41_7000,
  registers: PCNT_REGISTERS,
  gate: 'PCNT',
};
