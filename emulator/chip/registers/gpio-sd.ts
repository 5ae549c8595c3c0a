import { register, repeat, rw, stored, type Block } from '../declare';

export const GPIO_SD_REGISTERS = {
  SIGMADELTAn: register(
    0x00,
    'One modulator',
    {
      SD_IN: rw([7, 0], 'Signed; the output is high for (SD_IN + 128) / 256 of the time'),
      SD_PRESCALE: rw([15, 8], 'One output pulse lasts this many APB cycles, plus one', { reset: 0xff }),
    },
    repeat(8, 4),
  ),
  SIGMADELTA_CG: register(0x20, 'Clock of the registers', { CLK_EN: stored.rw(31) }),
  SIGMADELTA_MISC: register(0x24, 'Clock of the modulators', {
    FUNCTION_CLK_EN: rw(30, 'The modulators run'),
    SPI_SWAP: stored.rw(31),
  }),
  SIGMADELTA_VERSION: register(0x28, 'Hardware version', { DATE: stored.rw([27, 0], { reset: 0x1802260 }) }),
};

export const GPIO_SD: Block<typeof GPIO_SD_REGISTERS> = {
  name: 'GPIO_SD',
  description: 'Sigma-delta modulators',
  base: 0x3f40_4f00,
  registers: GPIO_SD_REGISTERS,
};
