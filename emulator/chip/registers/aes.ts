import { register, repeat, ro, rw, stored, wo, WORD, type Block } from '../declare';

const FOUR_BYTES = 'Four bytes, the first in the low bits';
const FOUR_WORDS = repeat(4, 4);
/** The manual's reset value is 0, but ESP-IDF and esp-hal get memory order without ever writing the register. */
const IN_MEMORY_ORDER = { reset: 1 };

export const AES_REGISTERS = {
  KEY_n: register(0x00, 'The key', { KEY: rw(WORD, 'Four bytes, in the order that ENDIAN gives') }, repeat(8, 4)),
  TEXT_IN_n: register(0x20, 'The block to work on', { TEXT_IN: rw(WORD, 'Four bytes, as ENDIAN says') }, FOUR_WORDS),
  TEXT_OUT_n: register(0x30, 'The result', { TEXT_OUT: ro(WORD, 'Four bytes, as ENDIAN says') }, FOUR_WORDS),
  MODE: register(0x40, 'The cipher', {
    KEY_LENGTH: rw([1, 0], 'The size of the key', { values: { AES128: 0, AES192: 1, AES256: 2 } }),
    DECRYPT: rw(2, 'Decrypts instead of encrypting'),
  }),
  ENDIAN: register(0x44, 'Order of the key and the text; all ones is the order of bytes in memory', {
    KEY_BYTES: rw(0, "A key word's first byte is in its low bits", IN_MEMORY_ORDER),
    KEY_WORDS: rw(1, 'The key starts in KEY_0', IN_MEMORY_ORDER),
    TEXT_IN_BYTES: rw(2, "An input word's first byte is in its low bits", IN_MEMORY_ORDER),
    TEXT_IN_WORDS: rw(3, 'The input starts in TEXT_IN_0', IN_MEMORY_ORDER),
    TEXT_OUT_BYTES: rw(4, "A result word's first byte is in its low bits", IN_MEMORY_ORDER),
    TEXT_OUT_WORDS: rw(5, 'The result starts in TEXT_OUT_0', IN_MEMORY_ORDER),
  }),
  TRIGGER: register(0x48, 'Starts', { TRIGGER: wo(0, 'Starts an operation; in GCM, only the hash subkey') }),
  STATE: register(0x4c, 'State', {
    STATE: ro([1, 0], 'DONE ends a DMA operation, and holds until DMA_EXIT', { values: { IDLE: 0, WORK: 1, DONE: 2 } }),
  }),
  IV_n: register(0x50, 'The IV or counter, which each block moves on', { IV: rw(WORD, FOUR_BYTES) }, FOUR_WORDS),
  H_n: register(0x60, "GCM's hash subkey", { H: ro(WORD, FOUR_BYTES) }, FOUR_WORDS),
  J0_n: register(0x70, "GCM's first counter block", { J0: rw(WORD, FOUR_BYTES) }, FOUR_WORDS),
  T0_n: register(0x80, "GCM's tag", { T0: ro(WORD, FOUR_BYTES) }, FOUR_WORDS),
  DMA_ENABLE: register(0x90, 'The source of the text', { DMA_ENABLE: rw(0, 'Crypto DMA, instead of TEXT_IN') }),
  BLOCK_MODE: register(0x94, 'Chaining, for DMA', {
    BLOCK_MODE: rw([2, 0], 'The mode of operation', {
      values: { ECB: 0, CBC: 1, OFB: 2, CTR: 3, CFB8: 4, CFB128: 5, GCM: 6 },
    }),
  }),
  BLOCK_NUM: register(0x98, 'Length of the text, for DMA', { BLOCK_NUM: rw(WORD, 'Blocks of 16 bytes') }),
  INC_SEL: register(0x9c, "CTR's counter", { INC_SEL: rw(0, 'Its width', { values: { INC32: 0, INC128: 1 } }) }),
  AAD_BLOCK_NUM: register(0xa0, "Length of GCM's additional data", { AAD_BLOCK_NUM: rw(WORD, 'Blocks of 16 bytes') }),
  REMAINDER_BIT_NUM: register(0xa4, 'The last block of a GCM encryption', {
    REMAINDER_BIT_NUM: rw([6, 0], 'How many of its bits count for the tag; 0 for all'),
  }),
  CONTINUE: register(0xa8, 'Goes on with GCM', {
    CONTINUE: wo(0, 'Takes the additional data, the text and a block with their lengths from DMA'),
  }),
  INT_CLR: register(0xac, 'Clears the interrupt', { INT_CLR: wo(0, 'Write 1 to clear') }),
  INT_ENA: register(0xb0, 'Enables the interrupt', { INT_ENA: rw(0, 'The end of a DMA operation raises it') }),
  DATE: register(0xb4, 'Hardware version', { DATE: stored.rw([29, 0], { reset: 0x20190514 }) }),
  DMA_EXIT: register(0xb8, 'Ends a DMA operation', { DMA_EXIT: wo(0, 'Any write takes STATE from DONE to IDLE') }),
};

export const AES: Block<typeof AES_REGISTERS> = {
  name: 'AES',
  description: 'AES accelerator',
  base: 0x3f43_a000,
  registers: AES_REGISTERS,
  gate: 'CRYPTO_AES',
};
