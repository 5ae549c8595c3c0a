import { register, repeat, ro, rw, stored, wo, WORD, type Block } from '../declare';

export const OPERAND_WORDS = 128;
export const OPERAND_DIGIT = 'A digit; the least significant comes first';
export const OPERAND = repeat(OPERAND_WORDS, 4);

export const RSA_REGISTERS = {
  M_n: register(0x000, 'The modulus', { M: wo(WORD, OPERAND_DIGIT) }, OPERAND),
  Z_n: register(
    0x200,
    'r, or the second factor in the upper half; then the result',
    { Z: rw(WORD, OPERAND_DIGIT) },
    OPERAND,
  ),
  Y_n: register(
    0x400,
    'The exponent, or the second factor of a modular product',
    { Y: wo(WORD, OPERAND_DIGIT) },
    OPERAND,
  ),
  X_n: register(0x600, 'The base, or the first factor', { X: wo(WORD, OPERAND_DIGIT) }, OPERAND),
  M_PRIME: register(0x800, "Montgomery's constant", { M_PRIME: rw(WORD, 'Minus the inverse of M, modulo 2^32') }),
  MODE: register(0x804, 'Length', { MODE: rw([6, 0], 'Words in the result, less one') }),
  CLEAN: register(0x808, 'Start-up', { CLEAN: ro(0, 'The memories are powered and ready') }),
  MODEXP_START: register(0x80c, 'Starts a modular power', { MODEXP_START: wo(0, 'Z = X^Y mod M; X is lost') }),
  MODMULT_START: register(0x810, 'Starts a modular product', { MODMULT_START: wo(0, 'Z = X * Y mod M') }),
  MULT_START: register(0x814, 'Starts a plain product', { MULT_START: wo(0, 'Z = X * the upper half of Z') }),
  IDLE: register(0x818, 'State', { IDLE: ro(0, 'No operation is under way') }),
  CLEAR_INTERRUPT: register(0x81c, 'Clears the interrupt', { CLEAR_INTERRUPT: wo(0, 'Write 1 to clear') }),
  CONSTANT_TIME: register(0x820, 'Timing of a power', {
    CONSTANT_TIME: rw(0, "The exponent's zeros take as long as its ones", { reset: 1 }),
  }),
  SEARCH_ENABLE: register(0x824, 'Shortens a power', {
    SEARCH_ENABLE: rw(0, 'Ignores exponent bits above SEARCH_POS'),
  }),
  SEARCH_POS: register(0x828, 'Where the exponent starts', { SEARCH_POS: rw([11, 0], 'The highest bit that counts') }),
  INTERRUPT_ENA: register(0x82c, 'Enables the interrupt', {
    INTERRUPT_ENA: rw(0, 'The end of an operation raises it', { reset: 1 }),
  }),
  DATE: register(0x830, 'Hardware version', { DATE: stored.rw([29, 0], { reset: 0x20190425 }) }),
};

export const RSA: Block<typeof RSA_REGISTERS> = {
  name: 'RSA',
  description: 'RSA accelerator',
  base: 0x3f43_c000,
  registers: RSA_REGISTERS,
  gate: 'CRYPTO_RSA',
};
