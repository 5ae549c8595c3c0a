import { range } from '../chip/pads';
import { DEDICATED_CHANNELS } from '../chip/registers/dedicated-gpio';
import { SPI2, SPI3 } from '../chip/registers/spi';
import type { Wire } from '../core/wire';
import { DedicatedGpio } from '../peripherals/dedicated-gpio';
import { I2s, type I2sSidePins } from '../peripherals/i2s/i2s';
import type { BusPorts } from '../peripherals/spi/borrowed-dma';
import type { TwoWaySignal } from '../peripherals/spi/ports';
import { Spi } from '../peripherals/spi/spi';
import { Twai } from '../peripherals/twai/twai';
import type { Backbone } from './backbone';
import type { BaseBlocks } from './base-blocks';

const SPI_CONTROLLERS = [
  { block: SPI2, number: 2, prefix: 'FSPI', lines: ['D', 'Q', 'WP', 'HD', 'IO4', 'IO5', 'IO6', 'IO7'], selects: 6 },
  { block: SPI3, number: 3, prefix: 'SPI3_', lines: ['D', 'Q'], selects: 3 },
] as const;

const twoWay = ({ signals }: Backbone, name: string): TwoWaySignal => ({
  input: signals.input(name),
  output: signals.output(name),
});

function addSpi(backbone: Backbone, controller: (typeof SPI_CONTROLLERS)[number]): Spi {
  const { block, number, prefix, lines, selects } = controller;
  const { sim, signals, interrupts, clocks } = backbone;
  const spi = new Spi(block, sim, {
    apb: clocks.apb,
    memory: backbone.dma,
    reachesPsram: block === SPI2,
    pins: {
      clock: twoWay(backbone, `${prefix}CLK`),
      data: lines.map((line) => twoWay(backbone, prefix + line)),
      selects: range(0, selects - 1).map((n) => signals.output(`${prefix}CS${n}`)),
      slaveSelect: signals.input(`${prefix}CS0`),
    },
    interrupt: interrupts.line(`SPI_INTR_${number}`),
    dmaInterrupt: interrupts.line(`SPI${number}_DMA_INT`),
  });
  backbone.system.control(`${block.name}_DMA`, spi.dma);
  return backbone.attach(spi);
}

function addI2s(backbone: Backbone): void {
  const { sim, signals, interrupts, clocks } = backbone;
  const side = (prefix: string, data: Wire): I2sSidePins => ({
    inputs: { bck: signals.input(`${prefix}_BCK`), ws: signals.input(`${prefix}_WS`) },
    outputs: { bck: signals.output(`${prefix}_BCK`).data, ws: signals.output(`${prefix}_WS`).data },
    data,
  });
  backbone.attach(
    new I2s(sim, {
      pll: clocks.pll,
      apll: clocks.apll,
      memory: backbone.dma,
      interrupt: interrupts.line('I2S0_INT'),
      masterClockPin: signals.output('CLK_I2S').data,
      tx: side('I2S0O', signals.output('I2S0O_DATA23').data),
      rx: side('I2S0I', signals.input('I2S0I_DATA15')),
      checkApll: () => clocks.checkApll(),
    }),
  );
}

function addTwai(backbone: Backbone): void {
  const { sim, signals, interrupts, clocks } = backbone;
  backbone.attach(
    new Twai(sim, {
      apb: clocks.apb,
      interrupt: interrupts.line('CAN_INT'),
      tx: signals.output('CAN_TX').data,
      rx: signals.input('CAN_RX'),
      busOff: signals.output('CAN_BUS_OFF_ON').data,
      clockOut: signals.output('CAN_CLKOUT').data,
    }),
  );
}

function addDedicatedGpio(backbone: Backbone): void {
  const { sim, signals, interrupts, cpu, resets } = backbone;
  const names = range(0, DEDICATED_CHANNELS - 1).map((channel) => `PRO_ALONEGPIO${channel}`);
  const gpio = backbone.attach(
    new DedicatedGpio(sim, {
      inputs: names.map((name) => signals.input(name)),
      outputs: names.map((name) => signals.output(name).data),
      interrupt: interrupts.line('DEDICATED_GPIO_IN_INTR'),
    }),
  );
  cpu.core.gpioPort = { write: (bits) => gpio.writeFromCpu(bits), read: () => gpio.readForCpu() };
  resets.add('cpu', () => gpio.writeFromCpu(0));
}

/** SPI2, SPI3, I2S, TWAI and dedicated GPIO. */
export function addBusBlocks(backbone: Backbone, _base: BaseBlocks): BusPorts {
  const [, spi3] = SPI_CONTROLLERS.map((controller) => addSpi(backbone, controller));
  addI2s(backbone);
  addTwai(backbone);
  addDedicatedGpio(backbone);
  return { spi3Dma: spi3.dma.borrowed };
}
