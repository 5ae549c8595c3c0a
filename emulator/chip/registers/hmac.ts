import { register, repeat, ro, stored, wo, WORD, type Block } from '../declare';

const FOUR_BYTES = 'Four bytes, the first in the low bits';

export const HMAC_REGISTERS = {
  SET_START: register(0x40, 'Activates the block', { SET_START: wo(0, 'Begins a new computation') }),
  SET_PARA_PURPOSE: register(0x44, 'Who gets the result', {
    PURPOSE_SET: wo([3, 0], "It must suit the key's purpose", { values: { ALL: 5, JTAG: 6, DS: 7, SOFTWARE: 8 } }),
  }),
  SET_PARA_KEY: register(0x48, 'The key', { KEY_SET: wo([2, 0], 'One of the eFuse blocks KEY0 to KEY5') }),
  SET_PARA_FINISH: register(0x4c, 'Ends the set-up', {
    SET_PARA_END: wo(0, 'Checks the purpose, and derives the secret of JTAG or DS'),
  }),
  SET_MESSAGE_ONE: register(0x50, 'Hashes a block', { SET_TEXT_ONE: wo(0, 'Takes it from WR_MESSAGE') }),
  SET_MESSAGE_ING: register(0x54, 'More follows', { SET_TEXT_ING: wo(0, 'The next block is not the last') }),
  SET_MESSAGE_END: register(0x58, 'Ends a message of whole blocks', { SET_TEXT_END: wo(0, 'The hardware pads it') }),
  SET_RESULT_FINISH: register(0x5c, 'Ends the computation', { SET_RESULT_END: wo([1, 0], 'Wipes the result') }),
  SET_INVALIDATE_JTAG: register(0x60, "Wipes JTAG's secret", { SET_INVALIDATE_JTAG: wo(0, 'Write 1 to wipe') }),
  SET_INVALIDATE_DS: register(0x64, "Wipes DS's key", { SET_INVALIDATE_DS: wo(0, 'Write 1 to wipe') }),
  QUERY_ERROR: register(0x68, 'The check of the set-up', { QUERY_CHECK: ro(0, 'The key has another purpose') }),
  QUERY_BUSY: register(0x6c, 'State', { BUSY_STATE: ro(0, 'It is hashing') }),
  WR_MESSAGE_n: register(0x80, 'The message block', { WDATA: wo(WORD, FOUR_BYTES) }, repeat(16, 4)),
  RD_RESULT_n: register(0xc0, 'The result, for software', { RDATA: ro(WORD, FOUR_BYTES) }, repeat(8, 4)),
  SET_MESSAGE_PAD: register(0xf0, 'The end follows', { SET_TEXT_PAD: wo(0, 'The next block is the last, and padded') }),
  ONE_BLOCK: register(0xf4, 'Ends a short message', { SET_ONE_BLOCK: wo(0, 'The only block was padded already') }),
  DATE: register(0xf8, 'Hardware version', { DATE: stored.rw([29, 0], { reset: 0x20190402 }) }),
};

export const HMAC: Block<typeof HMAC_REGISTERS> = {
  name: 'HMAC',
  description: 'HMAC with a key in eFuse',
  base: 0x3f43_e000,
  registers: HMAC_REGISTERS,
  gate: 'CRYPTO_HMAC',
};
