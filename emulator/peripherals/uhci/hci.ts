import type { UHCI_REGISTERS } from '../../chip/registers/uhci';
import type { RegisterViews } from '../../core/register-view';

/** The packet format is Bluetooth's three-wire UART transport: SLIP around a header, a payload and a CRC. */

export type UhciRegisters = RegisterViews<typeof UHCI_REGISTERS>;

export const HEADER_BYTES = 4;
export const CRC_BYTES = 2;
export const SEQUENCE_NUMBERS = 8;

export const sequenceOf = (header: readonly number[]): number => header[0] & 7;
export const hasCrc = (header: readonly number[]): boolean => (header[0] & 0x40) !== 0;
export const isReliable = (header: readonly number[]): boolean => (header[0] & 0x80) !== 0;
export const payloadLengthOf = (header: readonly number[]): number => (header[1] >> 4) | (header[2] << 4);
export const checksumOf = (header: readonly number[]): number => ~(header[0] + header[1] + header[2]) & 0xff;
export const withAcknowledgement = (first: number, number: number): number => (first & ~0x38) | (number << 3);

export const CRC_START = 0xffff;

/** CRC-CCITT over each byte from its lowest bit. The result is sent high byte first. */
export function addToCrc(crc: number, byte: number): number {
  for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) & 0xffff) ^ (((crc >> 15) ^ (byte >> bit)) & 1 ? 0x1021 : 0);
  return crc;
}

export type Escape = readonly [byte: number, first: number, second: number];

/** The escapes that are switched on. */
export function escapesFor(direction: 'encode' | 'decode', regs: UhciRegisters): Escape[] {
  const { ESCAPE_CONF: on, ESC_CONF0, ESC_CONF1, ESC_CONF2, ESC_CONF3 } = regs;
  const enabled =
    direction === 'encode'
      ? [on.RX_C0_ESC_EN, on.RX_DB_ESC_EN, on.RX_11_ESC_EN, on.RX_13_ESC_EN]
      : [on.TX_C0_ESC_EN, on.TX_DB_ESC_EN, on.TX_11_ESC_EN, on.TX_13_ESC_EN];
  const escapes: Escape[] = [
    [ESC_CONF0.SEPER_CHAR, ESC_CONF0.SEPER_ESC_CHAR0, ESC_CONF0.SEPER_ESC_CHAR1],
    [ESC_CONF1.ESC_SEQ0, ESC_CONF1.ESC_SEQ0_CHAR0, ESC_CONF1.ESC_SEQ0_CHAR1],
    [ESC_CONF2.ESC_SEQ1, ESC_CONF2.ESC_SEQ1_CHAR0, ESC_CONF2.ESC_SEQ1_CHAR1],
    [ESC_CONF3.ESC_SEQ2, ESC_CONF3.ESC_SEQ2_CHAR0, ESC_CONF3.ESC_SEQ2_CHAR1],
  ];
  return escapes.filter((_, index) => enabled[index]);
}
