import { register, ro, WORD, type Block } from '../declare';

export const RNG_REGISTERS = {
  DATA: register(0x10, 'Random numbers', {
    DATA: ro(WORD, 'A new word after each read; seeded, so not for real keys'),
  }),
};

export const RNG: Block<typeof RNG_REGISTERS> = {
  name: 'RNG',
  description: 'Random number generator',
  base: 0x3f43_5100,
  registers: RNG_REGISTERS,
};
