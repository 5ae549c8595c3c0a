import type { InLink } from './in-link';
import type { OutLink } from './out-link';

type LinkRegister<Prefix extends string> = Record<`${Prefix}LINK_${'ADDR' | 'STOP' | 'START' | 'RESTART'}`, number>;

/** Acts on a write to a block's transmit link register, whose command bits then clear. */
export function commandOutLink(link: OutLink, register: LinkRegister<'OUT'>): void {
  link.control(register.OUTLINK_ADDR, register.OUTLINK_STOP, register.OUTLINK_START, register.OUTLINK_RESTART);
  register.OUTLINK_STOP = register.OUTLINK_START = register.OUTLINK_RESTART = 0;
}

/** The same for the receive link register. */
export function commandInLink(link: InLink, register: LinkRegister<'IN'>): void {
  link.control(register.INLINK_ADDR, register.INLINK_STOP, register.INLINK_START, register.INLINK_RESTART);
  register.INLINK_STOP = register.INLINK_START = register.INLINK_RESTART = 0;
}
