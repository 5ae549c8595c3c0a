import { register, repeat, ro, rw, stored, wo, type Block } from '../declare';

export const DEDICATED_CHANNELS = 8;
const each = (width: number): ReturnType<typeof repeat> => repeat(DEDICATED_CHANNELS, width);

export const DEDICATED_GPIO_REGISTERS = {
  OUT_DRT: register(0x00, 'Writes all outputs', { VALUE: wo([7, 0], 'A bit for each channel') }),
  OUT_MSK: register(0x04, 'Writes some outputs', {
    OUT_VALUE: wo([7, 0], 'A bit for each channel'),
    OUT_MSK: wo([15, 8], 'The channels that are written'),
  }),
  OUT_IDV: register(0x08, 'Changes outputs one by one', {
    CHn: wo([1, 0], 'What happens to the channel', { values: { HOLD: 0, SET: 1, CLEAR: 2, INVERT: 3 }, ...each(2) }),
  }),
  OUT_SCAN: register(0x0c, 'The outputs', { OUT_STATUS: ro([7, 0], 'A bit for each channel') }),
  OUT_CPU: register(0x10, 'What drives each output', {
    SEL: rw([7, 0], "1 for the CPU's instructions and 0 for these registers; a bit for each channel"),
  }),
  IN_DLY: register(0x14, 'Delays of the inputs', { CHn: stored.rw([1, 0], each(2)) }),
  IN_SCAN: register(0x18, 'The inputs', { IN_STATUS: ro([7, 0], 'A bit for each channel') }),
  INTR_RCGN: register(0x1c, 'What each input interrupts on', {
    INTR_MODE_CHn: rw([2, 0], 'The trigger; 1 is also off, and 7 also any edge', {
      values: { OFF: 0, LOW_LEVEL: 2, HIGH_LEVEL: 3, FALLING_EDGE: 4, RISING_EDGE: 5, ANY_EDGE: 6 },
      ...each(3),
    }),
  }),
  INTR_RAW: register(0x20, 'Triggers that have happened, enabled or not', { GPIOn: ro(0, 'Has triggered', each(1)) }),
  INTR_RLS: register(0x24, 'Triggers that raise the interrupt', { GPIOn: rw(0, 'Is enabled', each(1)) }),
  INTR_ST: register(
    0x28,
    'Enabled triggers that have happened',
    { GPIOn: ro(0, 'Has triggered', each(1)) },
    { reflects: ['INTR_RAW', 'INTR_RLS'] },
  ),
  INTR_CLR: register(
    0x2c,
    'Write 1 to clear a trigger',
    { GPIOn: wo(0, 'Clears it', each(1)) },
    { clears: 'INTR_RAW' },
  ),
};

export const DEDICATED_GPIO: Block<typeof DEDICATED_GPIO_REGISTERS> = {
  name: 'DEDICATED_GPIO',
  description: 'Pins that the CPU drives and reads directly',
  base: 0x3f4c_f000,
  registers: DEDICATED_GPIO_REGISTERS,
  gate: 'DEDICATED_GPIO',
};
