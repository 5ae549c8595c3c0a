import { register, repeat, ro, rw, stored, wo, WORD, type Block } from '../declare';

export const XTS_AES_REGISTERS = {
  PLAIN_n: register(
    0x00,
    'The text to encrypt',
    { PLAIN: rw(WORD, 'The word for the address that is 4n past a multiple of 64') },
    repeat(16, 4),
  ),
  LINESIZE: register(0x40, 'How much to encrypt', {
    LINESIZE: rw([1, 0], 'The length of the line', { values: { BYTES_16: 0, BYTES_32: 1, BYTES_64: 2 } }),
  }),
  DESTINATION: register(0x44, 'The chip that the line is for', {
    DESTINATION: rw(0, 'Part of the tweak', { values: { FLASH: 0, PSRAM: 1 } }),
  }),
  PHYSICAL_ADDRESS: register(0x48, 'Where the line will be stored', {
    PHYSICAL_ADDRESS: rw([29, 0], 'An address in the chip, and a multiple of the length'),
  }),
  TRIGGER: register(0x4c, 'Starts', { TRIGGER: wo(0, 'Encrypts the line') }),
  RELEASE: register(0x50, 'Hands the result to SPI1', {
    RELEASE: wo(0, 'Its next write is this line, whatever its own buffer and address'),
  }),
  DESTROY: register(0x54, 'Ends', { DESTROY: wo(0, 'Wipes the result') }),
  STATE: register(0x58, 'State', {
    STATE: ro([1, 0], 'Where the line is', { values: { IDLE: 0, BUSY: 1, DONE: 2, RELEASED: 3 } }),
  }),
  DATE: register(0x5c, 'Hardware version', { DATE: stored.ro([29, 0], { reset: 0x20190514 }) }),
};

/** The manual counts these registers from AES's base, 0x100 lower. */
export const XTS_AES: Block<typeof XTS_AES_REGISTERS> = {
  name: 'XTS_AES',
  description: 'Manual flash encryption',
  base: 0x3f43_a100,
  registers: XTS_AES_REGISTERS,
  gate: 'CRYPTO_AES',
};
