import { register, repeat, ro, rw, stored, WORD, type Block } from '../declare';

export const ANALOG_I2C_REGISTERS = {
  HOSTn_CTRL: register(
    0x00,
    'Reads or writes a register of an analog block',
    {
      BLOCK: rw([7, 0], 'The analog block', { values: { ULP: 0x61, BBPLL: 0x66, SAR_ADC: 0x69, APLL: 0x6d } }),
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
};

export const ANALOG_I2C: Block<typeof ANALOG_I2C_REGISTERS> = {
  name: 'ANALOG_I2C',
  description: 'Internal bus to the analog blocks',
  base: 0x3f40_e000,
  registers: ANALOG_I2C_REGISTERS,
};
