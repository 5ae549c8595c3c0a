import type { UART_REGISTERS } from '../../chip/registers/uart';
import type { RegisterViews } from '../../core/register-view';

export type UartRegisters = RegisterViews<typeof UART_REGISTERS>;

/** The shape of a frame, decoded from the registers when they change. It is frozen, so a frame can hold on to it. */
export interface Format {
  /** Clock cycles in a bit, with the fraction. */
  readonly divider: number;
  readonly dataBits: number;
  readonly parity: 'none' | 'even' | 'odd';
  /** The position of the first stop bit. The start bit is 0. */
  readonly stopPosition: number;
  /** The whole frame, in bit times. */
  readonly length: number;
  readonly irda: boolean;
}

const STOP_BITS = [1, 1, 1.5, 2];

export function formatOf({ CLKDIV, CONF0, RS485_CONF }: UartRegisters): Format {
  const dataBits = 5 + CONF0.BIT_NUM;
  const stopPosition = 1 + dataBits + CONF0.PARITY_EN;
  return Object.freeze({
    divider: Math.max(1, CLKDIV.CLKDIV + CLKDIV.CLKDIV_FRAG / 16),
    dataBits,
    parity: CONF0.PARITY_EN ? (CONF0.PARITY ? 'odd' : 'even') : 'none',
    stopPosition,
    length: stopPosition + STOP_BITS[CONF0.STOP_BIT_NUM] + RS485_CONF.DL0_EN + RS485_CONF.DL1_EN,
    irda: CONF0.IRDA_EN === 1,
  });
}

export const dataOf = ({ dataBits }: Format, byte: number): number => byte & ((1 << dataBits) - 1);

/** The levels of a frame up to its first stop bit, with the start bit lowest. */
export function frameBits(format: Format, data: number): number {
  let parity = format.parity === 'odd' ? 1 : 0;
  for (let rest = format.parity === 'none' ? 0 : data; rest; rest >>= 1) parity ^= rest & 1;
  return (data << 1) | (parity << (1 + format.dataBits)) | (1 << format.stopPosition);
}

/** Where a line that idles high changes level for this frame, in bit times. */
export function frameEdges(format: Format, data: number): number[] {
  const bits = frameBits(format, data);
  const changes = bits ^ ((bits << 1) | 1);
  const edges: number[] = [];
  for (let position = 0; position <= format.stopPosition; position++)
    if ((changes >> position) & 1) edges.push(position);
  return edges;
}
