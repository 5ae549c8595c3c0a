import { register, ro, type Block } from '../declare';

export const GPIO_REGISTERS = {
  STRAP: register(0x38, 'The strapping pins at the last chip reset', {
    STRAPPING: ro([15, 0], 'Bit 3 is GPIO0, bit 2 GPIO46 and bit 4 GPIO45', { reset: 8 }),
  }),
};

export const GPIO: Block<typeof GPIO_REGISTERS> = {
  name: 'GPIO',
  description: 'GPIO matrix',
  base: 0x3f40_4000,
  registers: GPIO_REGISTERS,
};
