import { I2C0, I2C1 } from '../chip/registers/i2c';
import { UART0, UART1 } from '../chip/registers/uart';
import type { Wire } from '../core/wire';
import { CopyDma } from '../peripherals/dma/copy-dma';
import type { I2cPins } from '../peripherals/i2c/bus';
import { I2c } from '../peripherals/i2c/i2c';
import { UartRam } from '../peripherals/uart/ram';
import { Uart } from '../peripherals/uart/uart';
import { Uhci } from '../peripherals/uhci/uhci';
import type { Backbone } from './backbone';

/** The UARTs with their DMA, copy DMA and the I2C controllers. Light sleep needs the UARTs' `wakeUp`. */
export function addSerialBlocks(backbone: Backbone): readonly Uart[] {
  const { sim, interrupts, signals, dma: memory } = backbone;
  const { apb, refTick } = backbone.clocks;

  const ram = new UartRam(sim);
  backbone.system.control('UART_MEM', ram);
  const uarts = ([0, 1] as const).map((number) => {
    const input = (name: string): Wire => signals.input(`U${number}${name}`);
    const output = (name: string): Wire => signals.output(`U${number}${name}`).data;
    const uart = new Uart([UART0, UART1][number], sim, {
      number,
      apb,
      refTick,
      ram,
      pins: {
        txd: output('TXD'),
        rts: output('RTS'),
        dtr: output('DTR'),
        rxd: input('RXD'),
        cts: input('CTS'),
        dsr: input('DSR'),
      },
      interrupt: interrupts.line(number === 0 ? 'UART_INTR' : 'UART1_INTR'),
      console: number === 0 ? backbone.console : undefined,
    });
    return backbone.attach(uart);
  });
  backbone.attach(new Uhci(sim, { apb, memory, uarts, interrupt: interrupts.line('UHCI0_INTR') }));
  backbone.attach(new CopyDma(sim, { apb, memory, interrupt: interrupts.line('DMA_COPY_INTR') }));

  for (const number of [0, 1] as const) {
    const pin = (line: string): I2cPins['scl'] => {
      const name = `I2CEXT${number}_${line}`;
      return { input: signals.input(name), output: signals.output(name) };
    };
    const pins = { scl: pin('SCL'), sda: pin('SDA') };
    const interrupt = interrupts.line(`I2C_EXT${number}_INTR`);
    backbone.attach(new I2c([I2C0, I2C1][number], sim, { apb, refTick, pins, interrupt }));
  }
  return uarts;
}
