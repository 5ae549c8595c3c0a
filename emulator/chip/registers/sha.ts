import { register, repeat, ro, rw, stored, wo, WORD, type Block } from '../declare';

export const SHA_REGISTERS = {
  MODE: register(0x00, 'The algorithm', {
    MODE: rw([2, 0], 'Which hash', {
      values: { SHA1: 0, SHA224: 1, SHA256: 2, SHA384: 3, SHA512: 4, SHA512_224: 5, SHA512_256: 6, SHA512_T: 7 },
    }),
  }),
  T_STRING: register(0x04, 'For SHA-512/t', { T_STRING: rw(WORD, 'The digits of t, with the first padding bit') }),
  T_LENGTH: register(0x08, 'For SHA-512/t', { T_LENGTH: rw([6, 0], 'The length of the text "SHA-512/t" in bits') }),
  DMA_BLOCK_NUM: register(0x0c, 'Blocks to hash by DMA', { DMA_BLOCK_NUM: rw([5, 0], 'Up to 63') }),
  START: register(0x10, 'Hashes a first block', { START: wo(0, 'Starts from the initial value') }),
  CONTINUE: register(0x14, 'Hashes a further block', { CONTINUE: wo(0, 'Goes on from the H registers') }),
  BUSY: register(0x18, 'State', { BUSY_STATE: ro(0, 'It is hashing, or waiting for DMA') }),
  DMA_START: register(0x1c, 'Hashes first blocks by DMA', { DMA_START: wo(0, 'Starts from the initial value') }),
  DMA_CONTINUE: register(0x20, 'Hashes further blocks by DMA', { DMA_CONTINUE: wo(0, 'Goes on from the H registers') }),
  INT_CLEAR: register(0x24, 'Clears the DMA interrupt', { CLEAR_INTERRUPT: wo(0, 'Write 1 to clear') }),
  INT_ENA: register(0x28, 'Enables the DMA interrupt', { INTERRUPT_ENA: rw(0, 'The last block from DMA raises it') }),
  DATE: register(0x2c, 'Hardware version', { DATE: stored.rw([29, 0], { reset: 0x20190402 }) }),
  H_n: register(0x40, 'The digest so far', { H: rw(WORD, 'Four bytes, the first in the low bits') }, repeat(16, 4)),
  M_n: register(0x80, 'The message block', { M: rw(WORD, 'Four bytes, the first in the low bits') }, repeat(32, 4)),
};

export const SHA: Block<typeof SHA_REGISTERS> = {
  name: 'SHA',
  description: 'SHA accelerator',
  base: 0x3f43_b000,
  registers: SHA_REGISTERS,
  gate: 'CRYPTO_SHA',
};
