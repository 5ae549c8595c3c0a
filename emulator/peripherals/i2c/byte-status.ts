import { I2C_REGISTERS } from '../../chip/registers/i2c';
import type { I2cRegisters } from './buffers';

export const BYTE_STATES = I2C_REGISTERS.SR.fields.SCL_MAIN_STATE_LAST.values;

/** Bits 0 to 7 of a byte are data, and this one is the answer. */
export const ACK_BIT = 8;

/** The value of SCL_MAIN_STATE_LAST at one bit of a byte. */
export function byteStatus(kind: 'address' | 'receive' | 'send', bit: number): number {
  if (kind === 'address') return bit < ACK_BIT ? BYTE_STATES.ADDRESS : BYTE_STATES.ACK_ADDRESS;
  if (kind === 'receive') return bit < ACK_BIT ? BYTE_STATES.RX_DATA : BYTE_STATES.SEND_ACK;
  return bit < ACK_BIT ? BYTE_STATES.TX_DATA : BYTE_STATES.WAIT_ACK;
}

export function noteByteDone({ SR, INT_RAW }: I2cRegisters): void {
  SR.BYTE_TRANS = INT_RAW.BYTE_TRANS_DONE = 1;
}
