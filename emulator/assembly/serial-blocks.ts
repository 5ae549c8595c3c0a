import { UART0, UART1 } from '../chip/registers/uart';
import { Uart } from '../peripherals/uart/uart';
import type { Backbone } from './backbone';

export function addSerialBlocks(backbone: Backbone): void {
  const { sim, interrupts, console } = backbone;
  const { apb, refTick } = backbone.clocks;
  backbone.attach(new Uart(UART0, sim, { apb, refTick, interrupt: interrupts.line('UART_INTR'), console }));
  backbone.attach(new Uart(UART1, sim, { apb, refTick, interrupt: interrupts.line('UART1_INTR') }));
}
