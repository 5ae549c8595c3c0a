import { register, repeat, ro, stored, wo, WORD, type Block } from '../declare';
import { OPERAND, OPERAND_DIGIT } from './rsa';

const FOUR_BYTES = 'Four bytes, the first in the low bits';

export const DS_REGISTERS = {
  C_n: register(0x000, 'The encrypted private key', { C: wo(WORD, FOUR_BYTES) }, repeat(396, 4)),
  IV_n: register(0x630, 'The IV that the private key was encrypted with', { IV: wo(WORD, FOUR_BYTES) }, repeat(4, 4)),
  X_n: register(0x800, 'The padded message', { X: wo(WORD, OPERAND_DIGIT) }, OPERAND),
  Z_n: register(0xa00, 'The signature', { Z: ro(WORD, OPERAND_DIGIT) }, OPERAND),
  SET_START: register(0xe00, 'Activates the block', { SET_START: wo(0, 'It is busy until HMAC has given it a key') }),
  SET_ME: register(0xe04, 'Signs', { SET_ME: wo(0, 'Decrypts and checks the private key, then computes Z') }),
  SET_FINISH: register(0xe08, 'Ends', { SET_FINISH: wo(0, 'Wipes every input and output') }),
  QUERY_BUSY: register(0xe0c, 'State', { QUERY_BUSY: ro(0, 'It is working, or waiting for its key') }),
  QUERY_KEY_WRONG: register(0xe10, 'Why there is no key', {
    QUERY_KEY_WRONG: ro([3, 0], 'How often HMAC was started without giving one'),
  }),
  QUERY_CHECK: register(0xe14, 'Checks of the decrypted private key', {
    MD_ERROR: ro(0, 'Its digest is wrong, so nothing was signed'),
    PADDING_BAD: ro(1, 'Its padding is wrong, which does not stop the signing'),
  }),
  DATE: register(0xe20, 'Hardware version', { DATE: stored.rw([29, 0], { reset: 0x20190418 }) }),
};

export const DS: Block<typeof DS_REGISTERS> = {
  name: 'DS',
  description: 'Digital Signature',
  base: 0x3f43_d000,
  registers: DS_REGISTERS,
  gate: 'CRYPTO_DS',
};
